// A model keeps the tick that it last saw. While the shared one is the same, its updates go no further than the count.
import { sharedIntegers } from '../support/runtime.js';

/** A stand-in for the clock, at a fiftieth of its cost. While updates come fast, a helper thread advances it. */
const sharedTick = sharedIntegers(1);

/** A function, because the optimizer cannot treat an exported binding as a constant. */
export const getSharedTick = (): Int32Array => sharedTick;

/** How often the shared tick advances. Its values are then above 0, and do not repeat. */
export const TICK_MS = 20;
/** The shared tick while no thread advances it. No model has this one. */
export const NO_THREAD = -2;

/** Every update is observed. */
export const NO_TICK = -1;
/** Every update reads the clock, and goes no further if the last sample is under `FRESH_MS` old. */
export const CLOCK_TICK = -3;
/** The same for the updates that the model's `skip` does not let pass. */
export const STRIDE_TICK = -4;
export const FRESH_MS = 1;

/** How long after a sample the updates that went unobserved may have come. */
export function lagOf(seenTick: number): number {
  if (seenTick === CLOCK_TICK) return FRESH_MS;
  return seenTick < 0 ? Number.POSITIVE_INFINITY : TICK_MS;
}
