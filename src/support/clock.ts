/** Monotonic milliseconds. */
export type Clock = () => number;

export const realClock: Clock = () => performance.now();
