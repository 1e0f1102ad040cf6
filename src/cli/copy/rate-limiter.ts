import type { Meter } from '../count/meters.js';

/** Data passes in portions of about this much time, so that the flow is smooth. */
const PORTION_MS = 10;
/** Time lost to a late wake-up is made up. A longer stall earns no burst. */
const CATCH_UP_MS = 50;

/** Cuts data into portions, and says when each may pass. */
export class RateLimiter {
  readonly #perMs: number;
  readonly #meter: Meter;
  #dueAt: number;

  /** `meter` must be one of its own, as it is fed data that has not been written yet. */
  constructor(perSecond: number, meter: Meter, now: number) {
    this.#perMs = perSecond / 1000;
    this.#meter = meter;
    this.#dueAt = now;
  }

  /** The first `length` bytes of the chunk may be written after `waitMs`. */
  next(chunk: Buffer, now: number): { length: number; waitMs: number } {
    const meter = this.#meter;
    const portion = this.#perMs * PORTION_MS;
    let length = 0;
    let amount = 0;
    while (length < chunk.length && amount < portion) {
      const rest = chunk.subarray(length);
      const part = rest.subarray(0, meter.lengthWithin(rest, portion - amount));
      const before = meter.count;
      meter.feed(part);
      amount += Math.max(0, meter.count - before);
      length += part.length;
    }
    this.#dueAt = Math.max(this.#dueAt + amount / this.#perMs, now - CATCH_UP_MS);
    return { length, waitMs: Math.max(0, this.#dueAt - now) };
  }
}
