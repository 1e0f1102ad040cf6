// Listening changes how a signal ends a process, so this is only for programs that ask for it. The listeners stay for
// good, as removing one drops a signal that waits for the event loop.
import { builtins } from '../support/builtins.js';
import { loadSignalExit } from '../support/lazy-packages.js';

/** Node ignores the first, and the others are second names of SIGABRT and SIGIO. */
const UNHEARD = ['SIGXFSZ', 'SIGIOT', 'SIGPOLL'];

/** Calls `onEnd` before a signal ends the process. */
export function listenForEndingSignals(onEnd: () => void): void {
  // Process 1 gets only the signals that it listens for.
  if (process.pid === 1) return;
  const { onExit, signals } = loadSignalExit();
  // Deno cannot put a listener first, and one that hides from handlers that have already run would lose the signal.
  if ('Deno' in globalThis) return void onExit(onEnd);
  const listeners = new Map<NodeJS.Signals, () => void>();
  for (const signal of signals.filter((name) => !UNHEARD.includes(name))) {
    const listener = (): void => {
      // Many handlers, signal-exit's among them, end the process only if they find no other, so ours hides from them.
      process.removeListener(signal, listener);
      if (process.listenerCount(signal) > 0) {
        watchForResend(signal, onEnd);
        return;
      }
      // Node does this as these two end a process that has no listener.
      if (/INT|TERM/.test(signal) && builtins.tty().isatty(0) && process.stdin.isRaw) process.stdin.setRawMode(false);
      // Only now, since signal-exit's patches of `process` undo those of its other copies.
      onExit(onEnd);
      process.emit(signal, signal);
    };
    listeners.set(signal, listener);
  }

  const wrapEmit = turnBeforeExit();
  const goFirst = (): void => {
    wrapEmit();
    for (const [signal, listener] of listeners) {
      const place = process.listeners(signal).indexOf(listener);
      if (place !== 0) process.prependListener(signal, listener);
      if (place > 0) process.removeListener(signal, listener);
    }
  };
  goFirst();
  // signal-exit replaces `process.emit` whenever it adds or removes its listeners.
  const onChange = (name: NodeJS.Signals): void => {
    if (listeners.has(name)) void Promise.resolve().then(goFirst);
  };
  process.on('newListener', onChange).on('removeListener', onChange);
}

/** The handlers that are about to run may end the process by sending the signal again, after which nothing runs. */
function watchForResend(signal: NodeJS.Signals, onEnd: () => void): void {
  const { kill } = process;
  const watched: typeof kill = (pid, sent = 'SIGTERM') => {
    if (pid === process.pid && sent === signal && process.listenerCount(signal) === 0) onEnd();
    return kill.call(process, pid, sent);
  };
  process.kill = watched;
  void Promise.resolve().then(() => {
    if (process.kill === watched) process.kill = kill;
  });
}

/**
 * A signal that comes during the program's last statements is only seen if the event loop turns once more. Node emits
 * 'beforeExit' again after that turn, so the first is kept from the program. Returns what puts the wrapper in place.
 */
function turnBeforeExit(): () => void {
  const { setImmediate } = builtins.timers();
  let hasTurned = false;
  let wrapper: unknown;
  return () => {
    if (process.emit === wrapper) return;
    const emit = process.emit as (...args: unknown[]) => boolean;
    wrapper = function (this: unknown, ...args: unknown[]): boolean {
      // Node passes the exit code. Without one, it is the program that emits.
      if (args[0] !== 'beforeExit' || args.length === 1) return emit.apply(this, args);
      if (!hasTurned) {
        hasTurned = true;
        setImmediate(() => {});
        return true;
      }
      try {
        return emit.apply(this, args);
      } finally {
        hasTurned = false;
      }
    };
    Object.assign(process, { emit: wrapper });
  };
}
