import {
  type Amount,
  averageRateOf,
  type CounterState,
  knownTotal,
  type Postfix,
  percentageOf,
  remainingMsOf,
  type Total,
} from '../counter/snapshot.js';
import { aDuration, anAmount, aString, checkOptions, oneOf, type Rules, rule } from '../support/checks.js';
import { unlimitedViewport } from './draw/viewport.js';
import { drawLine } from './draw-rows.js';
import { RowFormat } from './row-format.js';
import type { StyleOptions } from './style/options.js';
import { aPostfix, aTotal, STYLE_RULES } from './style/rules.js';

/** What `formatLine` draws. Without a `width` the line has no limit and its bar is 10 cells wide. */
export interface LineState extends Omit<StyleOptions, 'segments' | 'finishFormat'> {
  /** How much is done. */
  count?: Amount;
  /** The count at which the work is done. Default: unknown. */
  total?: Total;
  /** The count that it started from. The average rate leaves it out. */
  initial?: Amount;
  /** The count at which the bar is empty. Default 0. */
  min?: Amount;
  /** The time taken so far. Default 0. */
  elapsedMs?: number;
  /** Per second. Default: the average over `elapsedMs`. */
  rate?: number | null;
  /** The label. */
  desc?: string;
  /** Text at the end of the line. An object shows as `name=value` pairs. */
  postfix?: Postfix;
  /** Decides the bar's colour and the line's last word, as for a counter. */
  state?: CounterState;
}

const { segments: _segments, finishFormat: _finishFormat, ...LINE_STYLE_RULES } = STYLE_RULES;

const LINE_RULES: Rules<LineState> = {
  ...LINE_STYLE_RULES,
  count: anAmount,
  total: aTotal,
  initial: anAmount,
  min: anAmount,
  elapsedMs: aDuration,
  rate: rule('a number, 0 or more, or null', (value) => value === null || !aDuration(value)),
  desc: aString,
  postfix: aPostfix,
  state: oneOf('running', 'paused', 'done', 'failed', 'stopped'),
};

/** One row of text for a state. It looks at no terminal, and colours are given in full depth. */
export function formatLine(state: LineState): string {
  const line = checkOptions<LineState>('formatLine', state, LINE_RULES);
  const { elapsedMs = 0 } = line;
  const min = Number(line.min ?? 0);
  const initial = Number(line.initial ?? min);
  const count = Number(line.count ?? initial);
  const total = knownTotal(line.total);
  const averageRate = averageRateOf(count - initial, elapsedMs);
  const rate = line.rate ?? averageRate;
  return drawLine(
    new RowFormat(line),
    {
      id: 0,
      parentId: null,
      desc: line.desc ?? '',
      unit: line.unit ?? 'it',
      count,
      total,
      initial,
      min,
      percentage: percentageOf(count, total, min),
      elapsedMs,
      rate,
      averageRate,
      remainingMs: remainingMsOf(count, total, rate),
      state: line.state ?? 'running',
      stateDetail: null,
      reason: null,
      isStep: false,
      leave: null,
      delayMs: 0,
      postfix: line.postfix ?? '',
      segments: {},
    },
    unlimitedViewport(24),
  );
}
