import { COUNTER_RULES, TRACK_RULES } from '../api/options.js';
import type { CounterOptions, CounterSource, TrackOptions } from '../api/types.js';
import { type Rule, type Rules, rule } from '../support/checks.js';

/** The options of a top-level function: those of a counter, and where its row goes. */
export interface PlacedOptions extends CounterOptions {
  /** A manager, a worker's connection or a counter. Default: `currentCounter()`, or else `getManager()`. */
  parent?: CounterSource;
}

const aParent: Rule = rule(
  'a manager, a connection or a counter',
  (value) => typeof (value as CounterSource | null)?.counter === 'function',
);

export const PLACED_RULES: Rules<PlacedOptions> = { ...COUNTER_RULES, parent: aParent };
export const PLACED_TRACK_RULES: Rules<TrackOptions<never> & PlacedOptions> = { ...TRACK_RULES, parent: aParent };
