/** Monotonic milliseconds. */
export type Clock = () => number;

let read: Clock | undefined;

/** Fake timers replace the global `performance`, and put a `now` of their own on the module's, over its prototype's. */
function findRealClock(): Clock {
  const real = globalThis.process?.getBuiltinModule?.('node:perf_hooks').performance ?? performance;
  return (Object.getPrototypeOf(real)?.now ?? real.now).bind(real);
}

export const realClock: Clock = () => {
  read ??= findRealClock();
  return read();
};
