import { aFormat, aPostfix, aTotal, STYLE_RULES } from '../format/style/rules.js';
import { REPORT_RULES } from '../report/rules.js';
import {
  aBoolean,
  aDuration,
  aFunction,
  anAmount,
  anIndex,
  anObject,
  aString,
  check,
  checkOptions,
  isRecord,
  numberRule,
  oneOf,
  type Rules,
  refuse,
} from '../support/checks.js';
import { aColor } from '../text/color.js';
import type { RowOptions } from './counter-sink.js';
import type { CounterOptions, StatusOptions, TrackOptions } from './types.js';

export const COUNTER_RULES: Rules<CounterOptions> = {
  ...STYLE_RULES,
  total: aTotal,
  desc: aString,
  initial: anAmount,
  min: anAmount,
  position: anIndex,
  leave: aBoolean,
  delayMs: aDuration,
  postfix: aPostfix,
  smoothing: numberRule('a number from 0 to 1', (value) => value >= 0 && value <= 1),
  pending: aBoolean,
  sum: aBoolean,
  disable: aBoolean,
  report(value) {
    if (!isRecord(value)) return 'an object such as { to: console.log, everyItems: 100 }';
    check('the report option "to"', checkOptions('report', value, REPORT_RULES).to, aFunction);
    return undefined;
  },
};

export const TRACK_RULES: Rules<TrackOptions<never>> = { ...COUNTER_RULES, weight: aFunction };

export const STATUS_RULES: Rules<StatusOptions> = {
  text: aString,
  format: aFormat,
  fields: anObject,
  align: oneOf('left', 'center', 'right'),
  color: aColor,
  background: aColor,
  fill: aString,
  position: anIndex,
  leave: aBoolean,
};

/** Reads both `counter(options)` and `counter(total, desc)`. */
export function counterOptionsOf(first: unknown, desc: unknown): CounterOptions {
  const isTotal =
    typeof first === 'number' || typeof first === 'bigint' || (typeof first === 'string' && !aTotal(first));
  const isShort = isTotal || first === null || (first === undefined && desc !== undefined);
  if (!isShort && desc !== undefined) {
    throw new TypeError('footlights: counter() takes an options object, or a total and a description.');
  }
  return checkOptions('counter', isShort ? { total: first, desc } : first, COUNTER_RULES);
}

/** Reads both `step(text, …)` and `step(options, …)`. */
export function stepOptionsOf<Options extends CounterOptions>(first: unknown, rules: Rules<Options>): Options {
  if (typeof first !== 'string' && !isRecord(first)) refuse('a step', 'a text, options or a pending counter', first);
  return checkOptions('step', typeof first === 'string' ? { desc: first } : first, rules);
}

/** Reads both `status(options)` and `status(text, options)`. */
export function statusOptionsOf(first: unknown, second: unknown): RowOptions {
  const isShort = typeof first === 'string';
  const checked = checkOptions<StatusOptions>('status', isShort ? second : first, STATUS_RULES);
  const { text, align, fill, background, format = '{desc}', leave = true, ...rest } = checked;
  return { ...rest, desc: isShort ? first : text, format, leave, status: { align, fill, background } };
}
