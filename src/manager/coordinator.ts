import { realClock } from '../support/clock.js';
import { setRealTimer } from '../support/real-timer.js';
import { isBrowser } from '../support/runtime.js';
import type { OutputStream } from '../support/safe-write.js';
import { endLines } from '../support/write-lines.js';
import { deviceOf } from '../terminal/descriptors.js';
import { listenForEndingSignals } from '../terminal/signal-listener.js';
import { type ActiveManager, COORDINATOR_KEY, type SharedCoordinator } from './copy-contract.js';
import { DrawTarget } from './draw-target.js';
import { BUSY_TICK_MS, LAYOUT_MS } from './intervals.js';

/** What there is once in a process: the draw targets, one timer, and the hooks that run at its end. */
class Coordinator implements SharedCoordinator {
  isEnding = false;
  readonly #byDevice = new Map<number, DrawTarget>();
  readonly #byStream = new WeakMap<OutputStream, DrawTarget>();
  readonly #managers = new Set<ActiveManager>();
  #cancelTimer: (() => void) | undefined;
  #dueAt = 0;
  #isListening = false;

  stageFor(stream: OutputStream): DrawTarget {
    if (isBrowser) throw new Error('footlights: a browser has no terminal to draw on.');
    let target = this.#byStream.get(stream);
    if (target) return target;
    const device = deviceOf(stream);
    target =
      (device === undefined ? undefined : this.#byDevice.get(device)) ??
      new DrawTarget(device, () => this.noticeUpdate(realClock()));
    this.#byStream.set(stream, target);
    if (device !== undefined) this.#byDevice.set(device, target);
    return target;
  }

  join(manager: ActiveManager): void {
    if (this.#managers.size === 0) process.on('exit', this.#end);
    this.#managers.add(manager);
    if (this.#cancelTimer === undefined) this.#schedule(1);
    if (isBrowser || !manager.handlesSignals || this.#isListening) return;
    this.#isListening = true;
    listenForEndingSignals(() => this.#end(null));
  }

  /** The timer is left to run out, so that counters that follow one another do not each set one. */
  leave(manager: ActiveManager): void {
    if (this.#managers.delete(manager) && this.#managers.size === 0) process.removeListener('exit', this.#end);
  }

  noticeUpdate(now: number, withinMs: number = BUSY_TICK_MS): void {
    if (this.#cancelTimer === undefined || this.#dueAt - now > withinMs + 1) this.#schedule(withinMs);
  }

  /** There are no signal listeners to take away first. */
  expectBlock(): void {}

  #schedule(delayMs: number): void {
    this.#cancelTimer?.();
    this.#dueAt = realClock() + delayMs;
    this.#cancelTimer = setRealTimer(this.#tick, Math.max(1, Math.ceil(delayMs)));
  }

  readonly #tick = (): void => {
    let delayMs = LAYOUT_MS;
    for (const manager of this.#managers) delayMs = Math.min(delayMs, manager.tick());
    if (this.#managers.size > 0) this.#schedule(delayMs);
    else this.#cancelTimer = undefined;
  };

  /** With a signal there is no code. */
  readonly #end = (code: number | null | undefined): void => {
    this.isEnding = true;
    endLines();
    for (const manager of this.#managers) manager.end(code !== 0);
  };
}

/** The process's coordinator, which may be another copy's. */
export function getCoordinator(): SharedCoordinator {
  const holder = globalThis as { [COORDINATOR_KEY]?: SharedCoordinator };
  if (!holder[COORDINATOR_KEY]) Object.defineProperty(holder, COORDINATOR_KEY, { value: new Coordinator() });
  return holder[COORDINATOR_KEY] as SharedCoordinator;
}
