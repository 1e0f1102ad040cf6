// A process cannot see itself being stopped, by Ctrl-Z or SIGSTOP. It sees a silence, as it does when its event loop is
// blocked, and only the SIGCONT that follows tells the two apart. Listening for that signal changes nothing: the system
// continues a process whether it listens or not.
import { realClock } from '../support/clock.js';
import { isBrowser, isNode } from '../support/runtime.js';
import { PATIENCE_MS } from '../support/write-fully.js';
import { LAYOUT_MS } from './intervals.js';

/** A silence is this much longer than the wait for the next tick. */
const LATE_MS = 200;

const listening = new Set<StopDetector>();

function continued(): void {
  for (const detector of listening) detector.continued();
}

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Finds out for how long the process was stopped. */
export class StopDetector {
  readonly #onStop: (stoppedMs: number) => void;
  #aliveAt = 0;
  #quietMs = Number.POSITIVE_INFINITY;
  #cpuMs = 0;
  #silence: { readonly endedAt: number; readonly stoppedMs: number } | undefined;

  constructor(onStop: (stoppedMs: number) => void) {
    this.#onStop = onStop;
  }

  /** Called on each tick. The first starts the listening, so work that never yields pays nothing for it. */
  ticked(waitMs: number): void {
    if (isBrowser || !isNode() || process.platform === 'win32') return;
    if (listening.size === 0) process.on('SIGCONT', continued);
    listening.add(this);
    this.noteAlive(realClock());
    this.#quietMs = Math.min(waitMs, LAYOUT_MS) + LATE_MS;
    this.#cpuMs = cpuMs();
  }

  noteAlive(now: number): void {
    const silentMs = now - this.#aliveAt;
    this.#aliveAt = now;
    if (silentMs <= this.#quietMs) return;
    // Time in which the processor worked was no stop.
    const stoppedMs = silentMs - (cpuMs() - this.#cpuMs);
    if (stoppedMs > LATE_MS) this.#silence = { endedAt: now, stoppedMs };
  }

  continued(): void {
    const now = realClock();
    this.noteAlive(now);
    const silence = this.#silence;
    this.#silence = undefined;
    // Timers and I/O that are overdue run before the signal's listener.
    if (silence && now - silence.endedAt < PATIENCE_MS) this.#onStop(silence.stoppedMs);
  }

  close(): void {
    this.#quietMs = Number.POSITIVE_INFINITY;
    if (listening.delete(this) && listening.size === 0) process.removeListener('SIGCONT', continued);
  }
}
