import { loadSignalExit } from '../support/lazy-packages.js';
import type { Guard, GuardWord } from './guard.js';

const COMMON_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'] as const;

/** Takes the exit code, or null for a signal. */
type OnEnding = (code: number | null) => void;

/** Runs a callback before a signal ends the process. While it is armed, signals wait for the event loop. */
export class SignalTrap {
  readonly guards: Set<Guard> = new Set();
  readonly #onEnding: OnEnding;
  #remove: (() => void) | undefined;
  #ownInterruptListeners = 0;
  #isWatched = false;
  #isUnavailable = false;

  constructor(onEnding: OnEnding) {
    this.#onEnding = onEnding;
  }

  get isArmed(): boolean {
    return this.#remove !== undefined;
  }

  /** To be called on each tick: the program may have added or removed a handler of its own. */
  arm(): void {
    if (this.#isUnavailable) return;
    try {
      if (this.#remove === undefined) this.#listen();
    } catch {
      this.#isUnavailable = true;
      return;
    }
    const isOursAlone = process.listenerCount('SIGINT') <= this.#ownInterruptListeners;
    if (isOursAlone !== this.#isWatched) this.#tellGuards(isOursAlone ? 'watch' : 'ignore');
  }

  disarm(): void {
    if (this.#remove === undefined) return;
    this.#remove();
    this.#remove = undefined;
    // Removing the last listener drops a Ctrl-C that was waiting for the event loop.
    if (this.#isWatched) this.#tellGuards(process.listenerCount('SIGINT') === 0 ? 'relay' : 'ignore');
  }

  #listen(): void {
    const { onExit } = loadSignalExit();
    const known = new Set(COMMON_SIGNALS.flatMap((signal) => process.listeners(signal)));
    const others = process.listenerCount('SIGINT');
    this.#remove = onExit((code, signal) => {
      // The signal is being handled, so it needs no relay.
      if (signal) this.#tellGuards('ignore');
      this.#onEnding(signal ? null : (code ?? 0));
    });
    this.#ownInterruptListeners = process.listenerCount('SIGINT') - others;
    // signal-exit ends the process if it finds itself alone, as it would after a `once` handler that ran first.
    for (const signal of COMMON_SIGNALS) {
      const added = known.size > 0 && process.listenerCount(signal) > 1 ? process.listeners(signal) : [];
      for (const listener of added.filter((candidate) => !known.has(candidate))) {
        process.removeListener(signal, listener).prependListener(signal, listener);
      }
    }
  }

  #tellGuards(word: GuardWord): void {
    this.#isWatched = word === 'watch';
    for (const guard of this.guards) guard.tell(word);
  }
}
