import type { Postfix } from '../../counter/snapshot.js';
import { warnThrown } from '../../support/warn.js';
import { MAX_TEXT_LENGTH } from '../../text/sanitize.js';
import { compact } from './numbers.js';

const MAX_DEPTH = 3;
/** The most items and properties of one value that are looked at, at all depths together. */
const MAX_ENTRIES = 200;

/** What one value may still take. */
interface Allowance {
  entries: number;
}

/** Listing an object's keys takes as long as it is large, so a large one is listed once. */
const firstKeys = new WeakMap<object, string[]>();

const isTypedArray = (value: object): value is Uint8Array => ArrayBuffer.isView(value) && 'subarray' in value;

/** An object's keys, up to one more than can be shown. */
export function keysOf(record: object): readonly string[] {
  if (Array.isArray(record) && record.length > MAX_ENTRIES) return Object.keys(record.slice(0, MAX_ENTRIES + 1));
  const keys =
    firstKeys.get(record) ?? Object.keys(isTypedArray(record) ? record.subarray(0, MAX_ENTRIES + 1) : record);
  if (keys.length <= MAX_ENTRIES) return keys;
  keys.length = MAX_ENTRIES + 1;
  firstKeys.set(record, keys);
  return keys;
}

/** Joins as many entries as are allowed. `show` gives undefined for one to leave out. */
function listed<Entry>(
  entries: readonly Entry[],
  allowance: Allowance,
  show: (entry: Entry) => string | undefined,
): string {
  const texts: string[] = [];
  let length = 0;
  for (const entry of entries) {
    if (allowance.entries-- <= 0 || length > MAX_TEXT_LENGTH) return [...texts, '...'].join(', ');
    const text = show(entry)?.slice(0, MAX_TEXT_LENGTH + 1);
    if (text === undefined) continue;
    texts.push(text);
    length += text.length;
  }
  return texts.join(', ');
}

function items(list: readonly unknown[], depth: number, allowance: Allowance): string {
  return listed(list, allowance, (item) => compactValue(item, depth, allowance));
}

function pairs(record: object, depth: number, allowance: Allowance): string {
  return listed(keysOf(record), allowance, (name) => {
    const value = (record as Record<string, unknown>)[name];
    if (value === undefined) return undefined;
    return `${name.slice(0, MAX_TEXT_LENGTH)}=${compactValue(value, depth, allowance).slice(0, MAX_TEXT_LENGTH)}`;
  });
}

/** Any value as short text, with numbers cut to three digits. */
export function compactValue(value: unknown, depth = 0, allowance: Allowance = { entries: MAX_ENTRIES }): string {
  if (typeof value === 'number') return compact(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (depth >= MAX_DEPTH) return '...';
  if (Array.isArray(value)) return `[${items(value, depth + 1, allowance)}]`;
  if (isTypedArray(value) && value.length > MAX_ENTRIES) return `${value.subarray(0, MAX_ENTRIES)}...`;
  const isPlain = value.toString === undefined || value.toString === Object.prototype.toString;
  return isPlain ? `{${pairs(value, depth + 1, allowance)}}` : String(value);
}

/** The postfix as text. The caller must still escape its control characters. */
export function postfixText(postfix: Postfix): string {
  if (typeof postfix === 'string') return postfix;
  const allowance = { entries: MAX_ENTRIES };
  try {
    return Array.isArray(postfix) ? items(postfix, 0, allowance) : pairs(postfix, 0, allowance);
  } catch (error) {
    warnThrown('A postfix value', error);
    return '?';
  }
}
