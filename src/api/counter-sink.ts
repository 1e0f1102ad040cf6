import type { MessagePort } from 'node:worker_threads';
import type { CounterModel } from '../counter/counter-model.js';
import type { RowStyle } from '../format/style/options.js';
import type { Clock } from '../support/clock.js';
import type { CounterOptions, SharedCounter } from './types.js';

/** All the options of a counter or a status row, merged with the defaults. */
export interface RowOptions extends CounterOptions, RowStyle {
  total?: number | null;
  initial?: number;
  min?: number;
  isStep?: boolean;
  /** True for a row at any depth under a step. */
  isInStep?: boolean;
  endedPath?: readonly string[];
  /** True for the row of another program on this terminal, which we only draw. */
  isGuest?: boolean;
  /** The place of a top-level row among those of other programs. */
  rank?: number;
  /** True for a row that was taken away because another process shows it now. It has not ended. */
  isWithdrawn?: boolean;
}

/** Row options whose amounts are still as they were given. */
export type GivenOptions = Omit<RowOptions, 'total' | 'initial' | 'min'> & CounterOptions;

/** Where models are shown: by a manager in this thread, or by one at the other end of a connection. */
export interface CounterSink {
  readonly clock: Clock;
  readonly defaults: CounterOptions | undefined;
  /** True when the rows are drawn elsewhere, in the style that they were opened with. */
  readonly isRemote?: boolean;
  /** The class of its models, if not the plain one. */
  readonly Model?: typeof CounterModel<RowOptions> | undefined;
  /** Throws for options that this sink cannot take. */
  validate?(options: RowOptions): void;
  open(model: CounterModel<RowOptions>): void;
  /** Hears of a counter that has no row, but adds to its parent's sum. */
  openSummand?(model: CounterModel<RowOptions>): void;
  log(text: string): void;
  createPort(parent: CounterModel<RowOptions> | undefined): MessagePort;
  share(model: CounterModel<RowOptions>): SharedCounter;
  /** `isTailed` says that the output of the processes that get these variables is shown as a tail. */
  env(parent: CounterModel<RowOptions>, isTailed: boolean): Record<string, string>;
  stop(): void;
}

/** All that it takes to open a model. */
export type ModelSink = Pick<CounterSink, 'clock' | 'defaults' | 'Model' | 'validate' | 'open' | 'openSummand'>;
