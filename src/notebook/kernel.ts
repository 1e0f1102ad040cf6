import { realClock } from '../support/clock.js';
import { sleep } from '../support/sleep.js';
import { callSafely } from '../support/warn.js';

/** Sends a message to the notebook's front end. */
export type Broadcast = (type: 'display_data' | 'update_display_data', content: object) => unknown;

/** Defined only in Deno's Jupyter kernel. */
export function findBroadcast(): Broadcast | undefined {
  try {
    return (globalThis as { Deno?: { jupyter?: { broadcast?: Broadcast } } }).Deno?.jupyter?.broadcast;
  } catch {
    // Elsewhere in Deno, reading `jupyter` throws.
    return undefined;
  }
}

/** About how long the kernel's thread takes to wake, and then to send one message. */
const WAKE_MS = 4;
const SEND_MS = 2;

/** The way to the front end. */
export class Kernel {
  readonly #broadcast: Broadcast;
  #drainedAt = 0;

  constructor(broadcast: Broadcast) {
    this.#broadcast = broadcast;
  }

  send(...message: Parameters<Broadcast>): void {
    this.#drainedAt = Math.max(this.#drainedAt, realClock() + WAKE_MS) + SEND_MS;
    callSafely("The notebook's kernel", () => this.#broadcast(...message));
  }

  /**
   * The kernel may say that a cell is over while messages are in its queue, and a notebook run without a browser then
   * drops them. It gives no sign of having sent one, so this blocks for as long as that should take.
   */
  drain(): void {
    const waitMs = this.#drainedAt - realClock();
    if (waitMs > 0) sleep(waitMs);
  }
}
