// Counts and rates as `presets.modern` writes them.
import type { RowContext } from '../draw/row-context.js';
import { grouped, prefixOf, scaled } from '../values/numbers.js';

const isScaledBytes = ({ isBytes, style }: RowContext): boolean => isBytes && style.unitScale !== false;

/** An amount of bytes, or two in the one unit that suits the larger: `6.2/13.8 MiB`. */
function bytes(context: RowContext, amount: number, total?: number): string {
  const largest = Math.max(amount, total ?? 0);
  const { size, prefix } = prefixOf(largest, context.style.unitDivisor === 1000 ? 'si' : 'iec');
  const decimals = size === 1 || largest / size >= 99.95 ? 0 : 1;
  const ofTotal = total === undefined ? '' : `/${(total / size).toFixed(decimals)}`;
  return `${(amount / size).toFixed(decimals)}${ofTotal} ${prefix}B`;
}

function amountText({ style: { unitScale, unitDivisor = 1000 } }: RowContext, amount: number): string {
  if (unitScale === true && Math.abs(amount) >= 1000) return scaled(amount, unitDivisor);
  if (Number.isInteger(amount)) return grouped(amount);
  return grouped(Math.abs(amount) < 1 ? Number(amount.toPrecision(2)) : Math.round(amount * 100) / 100);
}

/** The count, out of a total if one is given, with the unit unless that is the default. */
export function countsText(context: RowContext, total?: number): string {
  const { items } = context.snapshot;
  if (items === undefined) return amounts(context, total);
  // The total is an estimate, so the items stand in its place.
  const ofTotal = items.total === null ? '' : `/${grouped(items.total)}`;
  return `${grouped(items.count)}${ofTotal} items${context.count === 0 ? '' : `  ${amounts(context)}`}`;
}

function amounts(context: RowContext, total?: number): string {
  if (isScaledBytes(context)) return bytes(context, context.count, total);
  const numbers = amountText(context, context.count) + (total === undefined ? '' : `/${amountText(context, total)}`);
  const unit = context.unit.trim();
  return unit === 'it' || unit === '' ? numbers : `${numbers} ${unit}`;
}

function rounded(rate: number): string {
  if (rate >= 99_999.5) return scaled(rate, 1000);
  return rate >= 9.95 ? grouped(Math.round(rate)) : rate.toFixed(1);
}

/** Always so many in a time, with a longer time for slow work. Empty while it is not known. */
export function rateText(context: RowContext): string {
  const { rate } = context;
  if (!rate || rate < 0) return '';
  if (isScaledBytes(context) && rate >= 1) return `${bytes(context, rate)}/s`;
  if (rate >= 0.95) return `${rounded(rate)}/s`;
  return rate * 60 >= 0.95 ? `${rounded(rate * 60)}/min` : `${rounded(rate * 3600)}/h`;
}
