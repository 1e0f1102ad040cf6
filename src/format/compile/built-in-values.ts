import { sanitize } from '../../text/sanitize.js';
import type { RowContext } from '../draw/row-context.js';
import type { ValueKind } from '../parse/spec.js';
import type { ClockStyle } from '../values/motion.js';
import { type Scale, withPrefix } from '../values/numbers.js';
import { postfixText } from '../values/postfix.js';
import { clockTime, wordTime } from '../values/time.js';

/** A built-in field. Null stands for a value that is not known yet. */
export interface ValueField {
  readonly kind: ValueKind | 'date';
  read(context: RowContext): string | number | Date | null;
  /** Present on a field that shows the time elapsed. */
  readonly clock?: ClockStyle;
  /** Present on a duration, whose spec can be a pattern such as `%H:%M`. */
  seconds?(context: RowContext): number | null;
  /** Present on a field with a prefix, whose number can take a spec of its own. */
  readonly scaled?: { readonly scale: Scale; read(context: RowContext): number | null };
}

const field =
  (kind: ValueField['kind']) =>
  (read: ValueField['read']): ValueField => ({ kind, read });
const [number, float, text, date] = [field('number'), field('float'), field('text'), field('date')];

function whenKnown<Result>(value: number | null, format: (value: number) => Result): Result | null {
  return value === null ? null : format(value);
}

const prefixed = (read: (context: RowContext) => number | null, scale: Scale): ValueField => ({
  ...text((context) => whenKnown(read(context), (value) => withPrefix(value, scale))),
  scaled: { scale, read },
});
const duration = (seconds: (context: RowContext) => number | null): ValueField => ({
  ...text((context) => whenKnown(seconds(context), clockTime)),
  seconds,
});
const elapsed = (context: RowContext): number => context.snapshot.elapsedMs / 1000;
const averageRate = (context: RowContext): number | null =>
  whenKnown(context.snapshot.averageRate, (rate) => rate * context.multiplier);
const limit = (size: number): number | null => (Number.isFinite(size) ? size : null);

export const VALUE_FIELDS: Readonly<Record<string, ValueField>> = {
  desc: text((context) => context.desc),
  n: number((context) => context.count),
  n_fmt: text((context) => context.formatCount(context.count)),
  n_unit: text((context) => context.formatCount(context.count) + (context.isBytes ? '' : context.unit)),
  n_si: prefixed((context) => context.count, 'si'),
  n_iec: prefixed((context) => context.count, 'iec'),
  total: number((context) => context.total),
  total_fmt: text((context) => whenKnown(context.total, (total) => context.formatCount(total))),
  total_si: prefixed((context) => context.total, 'si'),
  total_iec: prefixed((context) => context.total, 'iec'),
  initial: number((context) => context.snapshot.initial),
  min: number((context) => context.snapshot.min * context.multiplier),
  min_fmt: text((context) => context.formatCount(context.snapshot.min * context.multiplier)),
  percentage: float((context) => whenKnown(context.fraction, (fraction) => fraction * 100)),
  unit: text((context) => context.unit),
  unit_divisor: number((context) => context.style.unitDivisor ?? (context.isBytes ? 1024 : 1000)),
  // As in tqdm, it is the number in `rate_fmt`: seconds per item when that is above 1.
  rate: float(({ rate }) => (rate && rate < 1 ? 1 / rate : rate)),
  rate_fmt: text((context) => context.formatBestRate(context.rate)),
  rate_noinv: float((context) => context.rate),
  rate_noinv_fmt: text((context) => context.formatRate(context.rate)),
  rate_inv: float((context) => (context.rate ? 1 / context.rate : null)),
  rate_inv_fmt: text((context) => context.formatInverseRate(context.rate)),
  rate_si: prefixed((context) => context.rate, 'si'),
  rate_iec: prefixed((context) => context.rate, 'iec'),
  rate_avg: float(averageRate),
  rate_avg_fmt: text((context) => context.formatBestRate(averageRate(context))),
  elapsed: { ...duration(elapsed), clock: 'digits' },
  elapsed_s: { ...float(elapsed), clock: 'seconds' },
  elapsed_words: { ...text((context) => wordTime(elapsed(context))), clock: 'words' },
  remaining: duration((context) => context.remainingSeconds()),
  remaining_s: float((context) => context.remainingSeconds()),
  remaining_words: text((context) => whenKnown(context.remainingSeconds(), wordTime)),
  remaining_avg: duration((context) => context.remainingSeconds(averageRate(context))),
  remaining_avg_words: text((context) => whenKnown(context.remainingSeconds(averageRate(context)), wordTime)),
  eta: date((context) => whenKnown(context.remainingSeconds(), (seconds) => new Date(Date.now() + seconds * 1000))),
  now: date(() => new Date()),
  start: date((context) => new Date(Date.now() - context.snapshot.elapsedMs)),
  postfix: text((context) => {
    const postfix = postfixText(context.snapshot.postfix);
    return postfix === '' ? '' : `, ${sanitize(postfix)}`;
  }),
  state: text((context) => context.snapshot.state),
  reason: text((context) => sanitize(context.snapshot.reason ?? '')),
  ncols: number((context) => limit(context.columns)),
  nrows: number((context) => limit(context.surface.lines)),
};
