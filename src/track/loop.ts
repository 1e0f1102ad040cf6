import type { Task } from '../api/backend.js';
import type { Counter, CounterOptions } from '../api/types.js';
import { aNumber, check } from '../support/checks.js';
import { messageOf } from '../support/warn.js';
import { beginStep, currentHost, endLoop, latest, type Nest, startLoop } from './nesting.js';

/** Makes the counter of a loop. `host` is the parent to take if the opener has none of its own. */
export interface LoopOpener {
  readonly family: object;
  open(options: CounterOptions, host: Task | undefined): { task: Task; counter: Counter };
}

export type Weight<Item> = ((item: Item) => number) | undefined;

export function weigh<Item>(item: Item, weight: Weight<Item>): number {
  if (weight === undefined) return 1;
  const amount = weight(item);
  check('the result of "weight"', amount, aNumber);
  return amount;
}

/** The counter of a tracked loop, and its place among other loops. */
export class Loop {
  // Declared only: a field that is set once is a constant to the optimizer, and a defined field is set twice.
  declare readonly task: Task;
  declare readonly counter: Counter;
  declare private readonly nest: Nest;

  constructor(opener: LoopOpener, options: CounterOptions) {
    const host = options.position === undefined ? currentHost(opener.family) : undefined;
    const { task, counter } = opener.open(options, host?.task);
    this.task = task;
    this.counter = counter;
    this.nest = startLoop(task, opener.family, task.parent === host?.task ? host : undefined);
  }

  /** True when it has stepped, and no loop has started, stepped or ended since. */
  get isLatest(): boolean {
    return latest.stepped === this.nest;
  }

  /** An item is about to be handed to the loop's body. */
  step(): void {
    if (!this.isLatest) beginStep(this.nest);
  }

  close(): void {
    endLoop(this.nest);
    this.task.close();
  }

  fail(error: unknown): void {
    endLoop(this.nest);
    this.task.close('failed', messageOf(error));
  }
}
