// A timer that sets itself again would keep a test's `runAllTimers` from ending, and would be lost with the fakes.

interface Timers {
  readonly set: typeof setTimeout;
  readonly clear: typeof clearTimeout;
}

/** The fakes of sinon, vitest and Jest carry their clock or their mock, and those of node:test are bound functions. */
function findRealTimers(): Timers | undefined {
  const isFake = 'clock' in setTimeout || 'mock' in setTimeout || setTimeout.name.startsWith('bound ');
  return isFake ? undefined : { set: setTimeout, clear: clearTimeout };
}

let timers = findRealTimers();

/** Sets a timer that does not keep the process alive, and returns what cancels it; nothing while there are only fakes. */
export function setRealTimer(callback: () => void, delayMs: number): (() => void) | undefined {
  timers ??= findRealTimers();
  if (timers === undefined) return undefined;
  const { set, clear } = timers;
  const timer = set(callback, delayMs);
  timer.unref?.();
  return () => clear(timer);
}
