import { sanitize } from '../text/sanitize.js';
import { type Scale, withPrefix } from './numbers.js';
import { postfixText } from './postfix.js';
import type { Scene } from './scene.js';
import type { ValueKind } from './spec.js';
import { clockTime, wordTime } from './time.js';

/** A built-in field. Null stands for a value that is not known yet. */
export interface ValueField {
  readonly kind: ValueKind | 'date';
  read(scene: Scene): string | number | Date | null;
}

const field =
  (kind: ValueField['kind']) =>
  (read: ValueField['read']): ValueField => ({ kind, read });
const [number, float, text, date] = [field('number'), field('float'), field('text'), field('date')];

function whenKnown<Result>(value: number | null, format: (value: number) => Result): Result | null {
  return value === null ? null : format(value);
}

const prefixed = (read: (scene: Scene) => number | null, scale: Scale): ValueField =>
  text((scene) => whenKnown(read(scene), (value) => withPrefix(value, scale)));
const elapsed = (scene: Scene): number => scene.snapshot.elapsedMs / 1000;
const averageRate = (scene: Scene): number | null =>
  whenKnown(scene.snapshot.averageRate, (rate) => rate * scene.multiplier);
const limit = (size: number): number | null => (Number.isFinite(size) ? size : null);

export const VALUE_FIELDS: Readonly<Record<string, ValueField>> = {
  desc: text((scene) => scene.desc),
  n: number((scene) => scene.count),
  n_fmt: text((scene) => scene.formatCount(scene.count)),
  n_unit: text((scene) => scene.formatCount(scene.count) + (scene.isBytes ? '' : scene.unit)),
  n_si: prefixed((scene) => scene.count, 'si'),
  n_iec: prefixed((scene) => scene.count, 'iec'),
  total: number((scene) => scene.total),
  total_fmt: text((scene) => whenKnown(scene.total, (total) => scene.formatCount(total))),
  total_si: prefixed((scene) => scene.total, 'si'),
  total_iec: prefixed((scene) => scene.total, 'iec'),
  initial: number((scene) => scene.snapshot.initial),
  min: number((scene) => scene.snapshot.min * scene.multiplier),
  min_fmt: text((scene) => scene.formatCount(scene.snapshot.min * scene.multiplier)),
  percentage: float((scene) => whenKnown(scene.fraction, (fraction) => fraction * 100)),
  unit: text((scene) => scene.unit),
  unit_divisor: number((scene) => scene.style.unitDivisor ?? (scene.isBytes ? 1024 : 1000)),
  // As in tqdm, it is the number in `rate_fmt`: seconds per item when that is above 1.
  rate: float(({ rate }) => (rate && rate < 1 ? 1 / rate : rate)),
  rate_fmt: text((scene) => scene.formatBestRate(scene.rate)),
  rate_noinv: float((scene) => scene.rate),
  rate_noinv_fmt: text((scene) => scene.formatRate(scene.rate)),
  rate_inv: float((scene) => (scene.rate ? 1 / scene.rate : null)),
  rate_inv_fmt: text((scene) => scene.formatInverseRate(scene.rate)),
  rate_si: prefixed((scene) => scene.rate, 'si'),
  rate_iec: prefixed((scene) => scene.rate, 'iec'),
  rate_avg: float(averageRate),
  rate_avg_fmt: text((scene) => scene.formatBestRate(averageRate(scene))),
  elapsed: text((scene) => clockTime(elapsed(scene))),
  elapsed_s: float(elapsed),
  elapsed_words: text((scene) => wordTime(elapsed(scene))),
  remaining: text((scene) => whenKnown(scene.remainingSeconds(), clockTime)),
  remaining_s: float((scene) => scene.remainingSeconds()),
  remaining_words: text((scene) => whenKnown(scene.remainingSeconds(), wordTime)),
  remaining_avg: text((scene) => whenKnown(scene.remainingSeconds(averageRate(scene)), clockTime)),
  remaining_avg_words: text((scene) => whenKnown(scene.remainingSeconds(averageRate(scene)), wordTime)),
  eta: date((scene) => whenKnown(scene.remainingSeconds(), (seconds) => new Date(Date.now() + seconds * 1000))),
  now: date(() => new Date()),
  start: date((scene) => new Date(Date.now() - scene.snapshot.elapsedMs)),
  postfix: text((scene) => {
    const postfix = postfixText(scene.snapshot.postfix);
    return postfix === '' ? '' : `, ${sanitize(postfix)}`;
  }),
  state: text((scene) => scene.snapshot.state),
  reason: text((scene) => sanitize(scene.snapshot.reason ?? '')),
  ncols: number((scene) => limit(scene.columns)),
  nrows: number((scene) => limit(scene.surface.lines)),
};
