import type { MessagePort } from 'node:worker_threads';
import { aString, check } from '../support/checks.js';
import { trackItems } from '../track/loops.js';
import type { Backend } from './backend.js';
import { CounterHandle, loopOpener } from './counter-handle.js';
import { counterOptionsOf, statusOptionsOf } from './options.js';
import { StatusHandle } from './status-handle.js';
import { openTask } from './tasks.js';
import type {
  AsyncTracked,
  Counter,
  CounterOptions,
  Progress,
  Status,
  StatusOptions,
  Tracked,
  TrackOptions,
} from './types.js';

/** The methods of `Progress` over any backend. */
export class ProgressHandle implements Progress {
  readonly #backend: Backend;

  /** @internal */
  constructor(backend: Backend) {
    this.#backend = backend;
  }

  counter(options?: CounterOptions): Counter;
  counter(total: number | null, desc?: string): Counter;
  counter(first?: CounterOptions | number | null, desc?: string): Counter {
    return new CounterHandle(this.#backend, openTask(this.#backend, counterOptionsOf(first, desc), undefined));
  }

  track<Item>(items: Iterable<Item>, options?: TrackOptions<Item>): Tracked<Item>;
  track<Item>(items: AsyncIterable<Item>, options?: TrackOptions<Item>): AsyncTracked<Item>;
  track(items: unknown, options?: unknown): Tracked<unknown> | AsyncTracked<unknown> {
    return trackItems(loopOpener(this.#backend, undefined), items, options);
  }

  status(text: string, options?: Omit<StatusOptions, 'text'>): Status;
  status(options: StatusOptions): Status;
  status(first: string | StatusOptions, options?: StatusOptions): Status {
    return new StatusHandle(this.#backend, openTask(this.#backend, statusOptionsOf(first, options), undefined));
  }

  log(text: string, ...more: never[]): void {
    if (more.length > 0) throw new TypeError('footlights: log() takes one string. For more, use console.log().');
    check('the text to log', text, aString);
    this.#backend.log(text);
  }

  createPort(): MessagePort {
    return this.#backend.createPort(undefined);
  }

  stop(): void {
    this.#backend.stop();
  }

  [Symbol.dispose](): void {
    this.stop();
  }
}
