import type { Account } from '../counter/account.js';
import type { Counter } from './types.js';

/** From `Symbol.for`, since the counter may be of another copy of the package. */
export const ANNOTATE: unique symbol = Symbol.for('footlights.annotate.v1');

/** Adds to what an open counter's row can tell. A counter of an older copy, or a test's double, does without. */
export function annotate(counter: Counter, changes: Account): Counter {
  (counter as { [ANNOTATE]?(changes: Account): void })[ANNOTATE]?.(changes);
  return counter;
}
