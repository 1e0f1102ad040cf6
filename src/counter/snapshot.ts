/** `stopped` marks an unfinished counter whose worker ended, or whose process ended abruptly. */
export type CounterState = 'running' | 'paused' | 'done' | 'failed' | 'stopped';

/**
 * Tells apart counters that share a state. `pending` has not begun: it is `paused` while it waits, and `stopped` if it
 * never ran. `skipped`, `warned` and `short` are all `done`. `short` is a loop left by `break`, `return` or a throw.
 */
export type StateDetail = 'pending' | 'skipped' | 'warned' | 'short';

/** A count, or a change to one. A BigInt is taken as the nearest number. */
export type Amount = number | bigint;

/** An amount, or a string of digits such as a Content-Length header. Null, NaN and Infinity mean unknown. */
export type Total = Amount | string | null;

/** Text after the rate. An object is shown as `name=value` pairs. */
export type Postfix = string | object;

/** One segment of a counter at one moment. */
export interface SegmentSnapshot {
  /** The part of the counter's count that is in this segment. */
  readonly count: number;
  /** Of the counter's total; null when that is unknown. */
  readonly percentage: number | null;
  /** Per second, over the counter's whole life. */
  readonly rate: number | null;
}

/** What a manager makes of a counter's ending, in view of the rows beneath it. */
export interface Verdict {
  /** Whether the row stays now that it has ended. */
  readonly isKept?: boolean;
  /** How many failures beneath it stand. A try that was made good is none. */
  readonly failuresInside?: number;
  /** How many failed rows beneath it are too many to stay, and are only counted. */
  readonly moreFailures?: number;
  /** True when an AbortSignal ended it. Its `state` is `failed` all the same. */
  readonly isCancelled?: boolean;
  /** The error with its causes, perhaps on several lines. Empty when a row beneath has told it. */
  readonly error?: string;
  /** What follows the error: those that it gathers, or the failed items of a map. */
  readonly errorDetails?: readonly string[];
}

/** A counter at one moment, as plain data. What is not known is null. */
export interface Snapshot extends Verdict {
  /** Unique among the counters of this thread. */
  readonly id: number;
  /** The `id` of the counter that this one is shown under. */
  readonly parentId: number | null;
  /** The label, or an empty string. */
  readonly desc: string;
  /** What is counted. */
  readonly unit: string;
  /** How much is done. */
  readonly count: number;
  /** The count at which the work is done. */
  readonly total: number | null;
  /** The count that it started from. */
  readonly initial: number;
  /** The count at which the bar is empty. */
  readonly min: number;
  /** From 0 to 100, and beyond when the count has passed the total. */
  readonly percentage: number | null;
  /** Without the time spent paused. */
  readonly elapsedMs: number;
  /** Per second: the recent rate while running, the lifetime average once closed. */
  readonly rate: number | null;
  /** Per second, over the elapsed time, less any in which the process was stopped. */
  readonly averageRate: number | null;
  /** Goes by more of the job than `rate` does, unless the counter has `smoothing`. */
  readonly remainingMs: number | null;
  /** Whether it is open, and if not, how it ended. */
  readonly state: CounterState;
  /** Tells pending, skipped, warned and short counters from others of the same `state`. */
  readonly stateDetail: StateDetail | null;
  /** What `succeed()`, `warn()`, `skip()` or `fail()` was given. Empty after `succeed()` with no text. */
  readonly reason: string | null;
  /** True for the counter of a `step()`, and for one made with `pending`. */
  readonly isStep: boolean;
  /** The option as it was given, for a view that decides which rows to keep. */
  readonly leave: boolean | null;
  /** How long the counter must last before it has a row. */
  readonly delayMs: number;
  /** The text or object at the end of the row. */
  readonly postfix: Postfix;
  /** The figures of each segment, by name. */
  readonly segments: Readonly<Record<string, SegmentSnapshot>>;
  /** The option, if it was given. */
  readonly unitScale?: boolean | number;
  /** The option, if it was given. */
  readonly unitDivisor?: number;
  /** The labels between its parent's and its own: those of the steps that it is part of, but whose rows had ended. */
  readonly endedPath?: readonly string[];
  /** For a sum over a map, while the sizes of some items are not known. Its `total` is then an estimate. */
  readonly items?: {
    /** How many items have settled. */
    readonly count: number;
    /** How many there are. */
    readonly total: number | null;
  };
}

export function percentageOf(count: number, total: number | null, min: number): number | null {
  if (total === null) return null;
  // An empty job is complete from the start.
  return total <= min ? 100 : ((count - min) / (total - min)) * 100;
}

export function remainingMsOf(count: number, total: number | null, rate: number | null): number | null {
  if (total === null) return null;
  if (count >= total) return 0;
  return rate ? ((total - count) / rate) * 1000 : null;
}

export function averageRateOf(progress: number, elapsedMs: number): number | null {
  return elapsedMs > 0 && progress > 0 ? (progress / elapsedMs) * 1000 : null;
}

/** NaN, Infinity and null all say that the total is unknown. */
export function knownTotal(total: Total | undefined): number | null {
  const value = Number(total ?? Number.NaN);
  return Number.isFinite(value) ? value : null;
}
