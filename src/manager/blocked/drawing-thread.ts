import { startThread } from '../../support/start-thread.js';
import { PATIENCE_MS } from '../../support/write-fully.js';
import type { Opening, ScreenLock } from '../../terminal/screen-lock.js';
import { type Handover, SharedScreen } from './shared-screen.js';
import type { ThreadData } from './thread-main.js';
import script from './thread-main.ts?source';

/** The main thread's side of the thread that keeps spinners and clocks going while the program is blocked. */
export class DrawingThread implements ScreenLock {
  hasFailed = false;
  readonly #screen = new SharedScreen();
  readonly #data: ThreadData;
  #depth = 0;
  #hasHandover = false;

  constructor(descriptor: number, device: number) {
    this.#data = { memory: this.#screen.memory, descriptor, device };
  }

  /** The thread goes on from this frame unless another comes in time. With none, it soon ends. The lock must be held. */
  handOver(handover: Handover | undefined): void {
    if (!handover && !this.#hasHandover) return;
    this.#hasHandover = handover !== undefined;
    this.#screen.write('handover', handover);
    this.#screen.advancedMs = 0;
    this.#screen.announceVersion();
    if (!handover || this.#screen.isRunning) return;
    this.#screen.isRunning = true;
    startThread(script, this.#data, () => {
      this.hasFailed = true;
    });
  }

  noteAdvance(laterMs: number): void {
    this.#screen.advancedMs = laterMs;
  }

  lock(): readonly string[] | undefined {
    if (this.#depth++ > 0) return undefined;
    // Should the thread ever die with the lock, the program must still go on.
    this.#screen.lock(PATIENCE_MS);
    const drawn = this.#screen.read('drawn');
    if (drawn) this.#screen.write('drawn', undefined);
    return drawn;
  }

  unlock(shownCount: number, program: Opening | undefined): void {
    if (this.#depth === 0 || --this.#depth > 0) return;
    this.#screen.shownCount = shownCount;
    this.#screen.write('program', program);
    this.#screen.unlock();
  }
}
