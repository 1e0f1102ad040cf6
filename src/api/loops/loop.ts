import type { Account } from '../../counter/account.js';
import type { CounterModel } from '../../counter/counter-model.js';
import type { Amount } from '../../counter/snapshot.js';
import { amountOf } from '../amounts.js';
import type { RowOptions } from '../counter-sink.js';
import type { OpenCounter } from '../lifecycle.js';
import { failModel } from '../thrown.js';
import type { Counter, CounterOptions } from '../types.js';
import { beginTurn, endLoop, findOrigin, groupOf, type LoopNode, latest, type Origin, startLoop } from './nesting.js';

/** Makes the counter of a loop. */
export interface LoopOpener {
  /** Only loops with the same owner can nest. */
  readonly owner: object;
  readonly home: CounterModel<RowOptions> | undefined;
  /** False when the loop was given its parent. */
  readonly mayNest: boolean;
  readonly open: OpenCounter;
}

export type Weight<Item> = ((item: Item) => Amount) | undefined;

export function weigh<Item>(item: Item, weight: Weight<Item>): number {
  return weight === undefined ? 1 : amountOf('the result of "weight"', weight(item));
}

const LOOP_ACCOUNT: Account = { awaits: 'source' };

/** The counter of a tracked loop, and its place among other loops. */
export class Loop {
  // Declared only: a field that is set once is a constant to the optimizer, and a defined field is set twice.
  declare readonly model: CounterModel<RowOptions>;
  declare readonly counter: Counter;
  declare private readonly node: LoopNode;
  declare private readonly isStray: boolean;

  constructor(opener: LoopOpener, options: CounterOptions) {
    const group = groupOf(opener.owner);
    const origin: Origin =
      opener.mayNest && options.position === undefined ? findOrigin(group, options.desc) : { outer: undefined };
    // With no parent to show it under, an inner loop is still cleared like one.
    this.isStray = origin.isInner === true && origin.outer === undefined && options.leave === undefined;
    const own = this.isStray ? { ...options, leave: false } : options;
    const { model, counter } = opener.open(own, origin.outer?.model ?? opener.home);
    model.account = LOOP_ACCOUNT;
    this.model = model;
    this.counter = counter;
    this.node = startLoop(model, group, opener.home, origin);
  }

  /** An item has been asked for, and will be handed out in a later tick. */
  noteRequest(): void {
    this.node.site?.noteRequest(true);
  }

  /** An item is about to be handed to the loop's body. */
  beginTurn(): void {
    if (latest.inTurn !== this.node) beginTurn(this.node);
  }

  close(): void {
    // A call that finds no items goes on past the loop like any other.
    this.node.site?.noteRequest();
    endLoop(this.node);
    this.model.close();
  }

  /** The loop's body has left it, and an iterator is not told whether by `break` or by a throw. */
  leave(): void {
    endLoop(this.node);
    const { model } = this;
    model.pull?.();
    model.refreshTotal();
    if (model.isComplete || model.isPending) model.close();
    else model.close('done', null, 'short');
  }

  fail(error: unknown): void {
    endLoop(this.node);
    if (this.isStray) this.model.options.leave = undefined;
    failModel(this.model, error);
  }
}
