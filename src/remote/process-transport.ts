import type { MessagePort } from 'node:worker_threads';
import type { RowOptions } from '../api/counter-sink.js';
import type { CounterModel } from '../counter/counter-model.js';
import { setRealTimer } from '../support/real-timer.js';
import { isNode } from '../support/runtime.js';
import { countsOf } from './portable.js';
import { type Details, IPC_COMMAND, type MessageBody, toMessage } from './protocol.js';
import type { ChangeWriter, Transport } from './sender.js';

const SYNC_MS = 50;
const MAX_SYNC_MS = 5000;
const ignore = (): void => {};

/** Processes share no memory, so changes are gathered and sent a few times a second. */
export class ProcessTransport implements Transport {
  /** The models that changed since the last message. One with a function changed in more than its counts. */
  readonly #unsent = new Map<CounterModel<RowOptions>, (() => Details) | undefined>();
  #isClosed = false;
  #intervalMs = SYNC_MS;
  #syncAt = 0;
  #cancelTimer: (() => void) | undefined;

  constructor() {
    process.on('exit', this.#sync);
  }

  get isOpen(): boolean {
    return !this.#isClosed && process.connected;
  }

  send(body: MessageBody): boolean {
    if (!this.isOpen) return false;
    const message = isNode() ? { cmd: IPC_COMMAND, ...toMessage(body) } : toMessage(body);
    // Without a callback, a channel that has just closed would raise an 'error' event.
    return process.send?.(message, undefined, undefined, ignore) ?? false;
  }

  writerFor(model: CounterModel<RowOptions>): ChangeWriter {
    return {
      counts: countsOf(model),
      counted: () => this.#note(model, this.#unsent.get(model)),
      changed: (details) => this.#note(model, details),
      close: () => void this.#unsent.delete(model),
    };
  }

  createPort(): MessagePort {
    throw new TypeError(
      'footlights: a port cannot reach another process. Send the counts to this thread, and count here.',
    );
  }

  close(): void {
    this.#sync();
    this.send({ type: 'end' });
    this.#isClosed = true;
    process.removeListener('exit', this.#sync);
  }

  #note(model: CounterModel<RowOptions>, details: (() => Details) | undefined): void {
    this.#unsent.set(model, details);
    const now = model.clock();
    if (now >= this.#syncAt) {
      this.#sync();
      this.#syncAt = now + this.#intervalMs;
    } else this.#cancelTimer ??= setRealTimer(this.#sync, this.#syncAt - now);
  }

  readonly #sync = (): void => {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    let isKeepingUp = true;
    for (const [model, details] of this.#unsent) {
      isKeepingUp = this.send({ type: 'sync', id: model.id, counts: countsOf(model), details: details?.() });
    }
    this.#unsent.clear();
    this.#intervalMs = isKeepingUp ? SYNC_MS : Math.min(2 * this.#intervalMs, MAX_SYNC_MS);
  };
}
