import type { MessagePort } from 'node:worker_threads';
import type { Tally } from '../counter/tally.js';
import type { RowStyle } from '../format/row-format.js';
import type { Clock } from '../support/clock.js';
import type { CounterOptions, SharedCounter } from './types.js';

export interface TaskOptions extends CounterOptions, RowStyle {}

/** What is behind a counter or a status row. */
export type Task = Tally<TaskOptions>;

/** Where tasks are shown: by a manager in this thread, or by one at the other end of a connection. */
export interface Backend {
  readonly clock: Clock;
  readonly defaults: CounterOptions | undefined;
  /** Throws for options that this backend cannot take. */
  vet?(options: TaskOptions): void;
  open(task: Task): void;
  log(text: string): void;
  createPort(parent: Task | undefined): MessagePort;
  share(task: Task): SharedCounter;
  stop(): void;
}
