import { RateMeter } from './rate-meter.js';

/** Turns a counter's samples into a rate. Times are the counter's elapsed time, and rates are per second. */
export interface Pace {
  observe(count: number, elapsedMs: number): void;
  /** The rate to show. Null leaves it to the plain average. */
  read(elapsedMs: number): number | null;
  /** The time that so much more work will take, or null when there is too little to go on. Default: at the rate. */
  timeFor?(work: number, elapsedMs: number): number | null;
}

/** Undefined stands for the plain average, which needs no samples. */
export function paceFor(smoothing: number | undefined, initial: number): Pace | undefined {
  return smoothing === 0 ? undefined : new RateMeter(smoothing ?? 0.3, initial);
}
