/** Monotonic milliseconds. */
export type Clock = () => number;

let realPerformance: { now(): number } | undefined;

/** Fake timers replace the global `performance`, and leave the module's alone. */
export const realClock: Clock = () => {
  realPerformance ??= globalThis.process?.getBuiltinModule?.('node:perf_hooks').performance ?? performance;
  return realPerformance.now();
};
