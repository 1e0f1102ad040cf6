import { Estimator } from './estimate/estimator.js';
import { RateMeter } from './rate-meter.js';

/** Turns a counter's samples into a rate. Times are those that the counter has worked, and rates are per second. */
export interface Pace {
  observe(count: number, elapsedMs: number): void;
  /** The last long wait was a stop, and the clock is back at `elapsedMs`. Samples may have come since the stop. */
  discount(stoppedMs: number, elapsedMs: number): void;
  /** The rate to show. Null is too little to go on, and undefined leaves it to the plain average. */
  read(elapsedMs: number): number | null | undefined;
  /** The time that so much more work will take, or null when there is too little to go on. Default: at the rate. */
  timeFor?(work: number, elapsedMs: number): number | null;
}

/** Undefined stands for the plain average, which needs no samples. */
export function paceFor(smoothing: number | undefined, initial: number): Pace | undefined {
  if (smoothing === undefined) return new Estimator(initial);
  return smoothing === 0 ? undefined : new RateMeter(smoothing, initial);
}
