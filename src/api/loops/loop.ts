import type { CounterModel } from '../../counter/counter-model.js';
import type { Amount } from '../../counter/snapshot.js';
import { messageOf } from '../../support/warn.js';
import { amountOf } from '../amounts.js';
import type { RowOptions } from '../counter-sink.js';
import type { Counter, CounterOptions } from '../types.js';
import { beginStep, currentOuter, endLoop, type LoopNode, latest, startLoop } from './nesting.js';

/** Makes the counter of a loop. `outer` is the parent to take if the opener has none of its own. */
export interface LoopOpener {
  readonly sink: object;
  open(
    options: CounterOptions,
    outer: CounterModel<RowOptions> | undefined,
  ): { model: CounterModel<RowOptions>; counter: Counter };
}

export type Weight<Item> = ((item: Item) => Amount) | undefined;

export function weigh<Item>(item: Item, weight: Weight<Item>): number {
  return weight === undefined ? 1 : amountOf('the result of "weight"', weight(item));
}

/** The counter of a tracked loop, and its place among other loops. */
export class Loop {
  // Declared only: a field that is set once is a constant to the optimizer, and a defined field is set twice.
  declare readonly model: CounterModel<RowOptions>;
  declare readonly counter: Counter;
  declare private readonly node: LoopNode;

  constructor(opener: LoopOpener, options: CounterOptions) {
    const outer = options.position === undefined ? currentOuter(opener.sink) : undefined;
    const { model, counter } = opener.open(options, outer?.model);
    this.model = model;
    this.counter = counter;
    this.node = startLoop(model, opener.sink, model.parent === outer?.model ? outer : undefined);
  }

  /** True when this loop was the last to hand out an item, and no loop has started or ended since. */
  get isLatest(): boolean {
    return latest.stepped === this.node;
  }

  /** An item is about to be handed to the loop's body. */
  step(): void {
    if (!this.isLatest) beginStep(this.node);
  }

  close(): void {
    endLoop(this.node);
    this.model.close();
  }

  fail(error: unknown): void {
    endLoop(this.node);
    this.model.close('failed', messageOf(error));
  }
}
