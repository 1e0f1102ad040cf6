import type { MessagePort } from 'node:worker_threads';
import type { Amount, Postfix, Snapshot, Total } from '../counter/snapshot.js';
import type { Fields, Format, StyleOptions } from '../format/style/options.js';
import type { ReportOptions } from '../report/types.js';
import type { Alignment } from '../text/cells.js';
import type { Color } from '../text/color.js';

/** How a counter counts and how its row looks. */
export interface CounterOptions extends StyleOptions {
  /** Null, NaN and Infinity mean unknown, which is the default. 0 is an empty job. */
  total?: Total;
  /** The label. */
  desc?: string;
  /** The count to start from. The rate leaves it out. */
  initial?: Amount;
  /** The count at which the bar is empty. Default 0. */
  min?: Amount;
  /** A fixed row; 0 is the top row of the bar area. */
  position?: number;
  /** Keeps the finished row. Default true, and false for a child or a `position` above 0 unless it fails. */
  leave?: boolean;
  /** Shows the row only once the counter has lasted this long. */
  delayMs?: number;
  /** Text at the end of the row. An object shows as `name=value` pairs. */
  postfix?: Postfix;
  /** Replaces the default estimate with a fading average: from 0, the plain average, to 1, the latest rate alone. */
  smoothing?: number;
  /** Waits as a dim row, whose clock begins with `start()`, an update or `step()`. If none comes it ends as not run. */
  pending?: boolean;
  /** Takes its count and total from its children, closed ones included. A `total` that is given stands. */
  sum?: boolean;
  /** Counts, and reports if asked to, without a row. */
  disable?: boolean;
  /** Sends whole lines to a function, such as a logger. */
  report?: ReportOptions;
}

/** What a row of text shows, and how. */
export interface StatusOptions {
  /** Shown as it is. In a `format` it is `{desc}`. */
  text?: string;
  /** A template, in place of the bare text: `'{desc}{fill}{elapsed}'`. */
  format?: Format;
  /** Values for the template's own names. */
  fields?: Fields;
  /** Where the text sits in the row. Default `'left'`. */
  align?: Alignment;
  /** The colour of the text. */
  color?: Color;
  /** The colour behind the whole row. */
  background?: Color;
  /** What the rest of the row is filled with. */
  fill?: string;
  /** A fixed row; 0 is the top row of the bar area. */
  position?: number;
  /** Keeps the row once it is closed. Default true. */
  leave?: boolean;
}

/** The options of a tracked loop. */
export interface TrackOptions<Item> extends CounterOptions {
  /** What an item counts for, such as its bytes. Default 1. */
  weight?: (item: Item) => Amount;
}

/** A loop's items, and the counter that follows them. It can be iterated once. */
export interface Tracked<Item> extends IterableIterator<Item> {
  /** The loop's counter. It can still be read after the loop. */
  readonly counter: Counter;
}

/** The items of a `for await` loop, and the counter that follows them. It can be iterated once. */
export interface AsyncTracked<Item> extends AsyncIterableIterator<Item> {
  /** The loop's counter. It can still be read after the loop. */
  readonly counter: Counter;
}

/** What `step()` returns for a function that returns `Result`: the same, with a native promise for a thenable. */
export type StepResult<Result> = Result extends PromiseLike<unknown> ? Promise<Awaited<Result>> : Result;

/** The options of `counter.tail()`. */
export interface TailOptions {
  /** How many lines show under the row. Default 3. */
  lines?: number;
}

/** A Node readable, or a Web stream, of bytes or text. */
export type TailSource =
  | {
      /** Adds a listener, as on a Node stream. */
      on(event: 'data' | 'end', listener: (chunk: unknown) => void): unknown;
      /** Removes it again. */
      off(event: 'data' | 'end', listener: (chunk: unknown) => void): unknown;
    }
  | {
      /** Locks the stream and reads it, as on a Web stream. */
      getReader(): { read(): Promise<{ done: boolean; value?: unknown }> };
    };

/** What makes counters: a manager, a worker's connection, or a counter, whose children they then are. */
export interface CounterSource {
  /** Makes a counter with a row. Without a total it shows the count alone. */
  counter(options?: CounterOptions): Counter;
  counter(total: Total, desc?: string): Counter;
  /** Counts the items of a loop. The total is the source's `length` or `size`, also as that grows, unless it is given. */
  track<Item>(items: Iterable<Item>, options?: TrackOptions<Item>): Tracked<Item>;
  track<Item>(items: AsyncIterable<Item>, options?: TrackOptions<Item>): AsyncTracked<Item>;
  /** Shows a row while `work` runs, and returns its result. A throw or rejection fails the row and passes through. */
  step<Result>(what: string | CounterOptions | Counter, work: (step: Counter) => Result): StepResult<Result>;
  /** A port for a worker thread to give to `connect()`. */
  createPort(): MessagePort;
}

/** What a manager and a worker's connection have in common. */
export interface Progress extends CounterSource, Disposable {
  /** A row of text. */
  status(text: string, options?: Omit<StatusOptions, 'text'>): Status;
  status(options: StatusOptions): Status;
  /** Writes a line to the standard output of the manager's process. */
  log(text: string): void;
  /** Closes all counters. Later ones count without a row. */
  stop(): void;
}

/** A named part of a counter's count, from `counter.segment(name)`. */
export interface Segment {
  /** Adds to this segment and to the counter. */
  update(amount?: Amount): void;
}

declare const shared: unique symbol;

/** Stands for a counter in `workerData` or a message. Give it to `connectCounter()`. */
export interface SharedCounter {
  /** Keeps other objects from passing as this type. It does not exist at run time. */
  readonly [shared]: true;
}

/** One row of progress: a count, an optional total and a clock. `using` closes it. */
export interface Counter extends CounterSource, Disposable {
  /** The count now. Change it with `update()` or `set()`. */
  readonly count: number;
  /** The count at which the work is done, or null while that is unknown. It can be assigned at any time. */
  get total(): number | null;
  set total(total: Total);
  /** The label. */
  desc: string;
  /** Text at the end of the row. An object shows as `name=value` pairs. */
  postfix: Postfix;
  /** The look of the row. On a counter of a worker or a child process, assigning it only warns. */
  format: Format | undefined;
  /** The colour of the bar. On a counter of a worker or a child process, assigning it only warns. */
  color: Color | undefined;
  /** What is counted. On a counter of a worker or a child process, assigning it only warns. */
  unit: string;
  /** The template's own values. Change one, or assign an object to change several. */
  fields: Record<string, Fields[string]>;
  /** Adds to the count. Default 1; negative and fractional amounts work too. */
  update(amount?: Amount): void;
  /** Replaces the count. */
  set(count: Amount): void;
  /** Starts again: count, clock and rate. */
  reset(): void;
  /** Starts the clock of a `pending` counter. */
  start(): void;
  /** Stops the clock. Updates still count. */
  pause(): void;
  /** Starts the clock again after `pause()`. */
  resume(): void;
  /** Draws now. */
  refresh(): void;
  /** Ends the counter and its children. */
  close(): void;
  /** Closes the counter as a success, even if it is short of its total or rows beneath it failed. */
  succeed(text?: string): void;
  /** Closes the counter as done, but marked with a warning. */
  warn(text?: string): void;
  /** Closes the counter as work that was not needed. */
  skip(text?: string): void;
  /** Closes the counter as failed. */
  fail(reason?: unknown): void;
  /** Shows a stream's last lines under the row, and leaves them in the log on failure. Call it once for each stream. */
  tail(stream: TailSource, options?: TailOptions): void;
  /** The figures of this moment, as plain data. */
  snapshot(): Snapshot;
  /** The counter as one line of text without colours, for a log. Default: in its own format. */
  render(format?: Format): string;
  /** One of the parts that the `segments` option named. */
  segment(name: string): Segment;
  /** Moves counts between segments. Null is the part of the count that is in no segment. */
  move(from: string | null, to: string | null, amount?: Amount): void;
  /** Lets any number of worker threads add to this counter. */
  share(): SharedCounter;
  /** The variables to add for a child process, so that its descendants' rows show under this one. Every counter has it. */
  env?(): Record<string, string>;
}

/** The counter that `step()` hands to its function. */
export interface StepCounter extends Counter {
  /** The variables to add for a child process, so that its descendants' rows show under this one. */
  env(): Record<string, string>;
  /** Makes a counter with a row beneath this one. */
  counter(options?: CounterOptions): StepCounter;
  counter(total: Total, desc?: string): StepCounter;
}

/** A row of text among the bars. `using` closes it. */
export interface Status extends Disposable {
  /** What the row says. In a `format` it is `{desc}`. */
  text: string;
  /** The template's own values. Change one, or assign an object to change several. */
  fields: Counter['fields'];
  /** Draws now. */
  refresh(): void;
  /** Ends the row. It stays in the log unless `leave` is false. */
  close(): void;
}
