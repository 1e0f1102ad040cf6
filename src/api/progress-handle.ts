import type { MessagePort } from 'node:worker_threads';
import type { Total } from '../counter/snapshot.js';
import { aString, check } from '../support/checks.js';
import { CounterHandle, openerFor } from './counter-handle.js';
import type { CounterSink } from './counter-sink.js';
import { openModel } from './lifecycle.js';
import { trackItems } from './loops/track-items.js';
import { counterOptionsOf, statusOptionsOf } from './options.js';
import { StatusHandle } from './status-handle.js';
import { runStep } from './steps/step.js';
import type {
  AsyncTracked,
  Counter,
  CounterOptions,
  Progress,
  Status,
  StatusOptions,
  StepResult,
  Tracked,
  TrackOptions,
} from './types.js';

/** The methods of `Progress` over any sink. */
export class ProgressHandle implements Progress {
  readonly #sink: CounterSink;

  /** @internal */
  constructor(sink: CounterSink) {
    this.#sink = sink;
  }

  /** Makes a counter with a row. Without a total it shows the count alone. */
  counter(options?: CounterOptions): Counter;
  counter(total: Total, desc?: string): Counter;
  counter(first?: CounterOptions | Total, desc?: string): Counter {
    return new CounterHandle(this.#sink, openModel(this.#sink, counterOptionsOf(first, desc), undefined));
  }

  /** Counts the items of a loop. The total is the source's `length` or `size`, unless it is given. */
  track<Item>(items: Iterable<Item>, options?: TrackOptions<Item>): Tracked<Item>;
  track<Item>(items: AsyncIterable<Item>, options?: TrackOptions<Item>): AsyncTracked<Item>;
  track(items: unknown, options?: unknown): Tracked<unknown> | AsyncTracked<unknown> {
    return trackItems(
      { open: openerFor(this.#sink), home: undefined, owner: this.#sink, mayNest: true },
      items,
      options,
    );
  }

  /** Shows a row while `work` runs, and returns its result. A throw or rejection fails the row and passes through. */
  step<Result>(what: string | CounterOptions | Counter, work: (step: Counter) => Result): StepResult<Result> {
    const given = CounterHandle.modelOf(what, this.#sink);
    return runStep(openerFor(this.#sink), undefined, what, work, given) as StepResult<Result>;
  }

  /** Makes a row of text. */
  status(text: string, options?: Omit<StatusOptions, 'text'>): Status;
  status(options: StatusOptions): Status;
  status(first: string | StatusOptions, options?: StatusOptions): Status {
    return new StatusHandle(this.#sink, openModel(this.#sink, statusOptionsOf(first, options), undefined));
  }

  /** Writes a line to standard output, unchanged. */
  log(text: string, ...more: never[]): void {
    if (more.length > 0) throw new TypeError('footlights: log() takes one string. For more, use console.log().');
    check('the text to log', text, aString);
    this.#sink.log(text);
  }

  /** A port for a worker thread to give to `connect()`. */
  createPort(): MessagePort {
    return this.#sink.createPort(undefined);
  }

  /** Closes all counters; later ones count without a row. Optional: the end of the process does the same. */
  stop(): void {
    this.#sink.stop();
  }

  /** Calls `stop()` at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.stop();
  }
}
