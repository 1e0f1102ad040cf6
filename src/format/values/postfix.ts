import type { Postfix } from '../../counter/snapshot.js';
import { warnThrown } from '../../support/warn.js';
import { compact } from './numbers.js';

const MAX_DEPTH = 3;

/** Any value as short text, with numbers cut to three digits. */
export function compactValue(value: unknown, depth = 0): string {
  if (typeof value === 'number') return compact(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (depth >= MAX_DEPTH) return '...';
  if (Array.isArray(value)) return `[${value.map((item) => compactValue(item, depth + 1)).join(', ')}]`;
  const isPlain = value.toString === undefined || value.toString === Object.prototype.toString;
  return isPlain ? `{${pairs(value, depth + 1)}}` : String(value);
}

function pairs(record: object, depth: number): string {
  return Object.entries(record)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${compactValue(value, depth)}`)
    .join(', ');
}

/** The postfix as text. The caller must still escape its control characters. */
export function postfixText(postfix: Postfix): string {
  if (typeof postfix === 'string') return postfix;
  try {
    return Array.isArray(postfix) ? postfix.map((item) => compactValue(item)).join(', ') : pairs(postfix, 0);
  } catch (error) {
    warnThrown('A postfix value', error);
    return '?';
  }
}
