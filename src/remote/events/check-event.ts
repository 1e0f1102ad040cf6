import { STATUS_RULES } from '../../api/options.js';
import { propertyOf, thrownOf } from '../../api/thrown.js';
import { STYLE_RULES } from '../../format/style/rules.js';
import { describe, isRecord, type Rule, refuse } from '../../support/checks.js';
import { toData } from '../portable.js';
import { MAX_LINE_LENGTH, type ProgressEvent } from './event.js';

/** What a key must be, and a function that makes it that. It returns undefined for a value that will not do. */
type Kind = readonly [expected: string, read: (value: unknown) => unknown];

const MAX_LINES = 1000;
const MAX_SEGMENTS = 100;
const FLAGS = new Map<unknown, boolean>([
  ['true', true],
  ['false', false],
]);
const STATES = ['running', 'paused', 'done', 'failed', 'stopped'];
const STATE_DETAILS = ['pending', 'skipped', 'warned', 'short'];
/** A null for any other key is taken as no value at all. */
const NULLABLE = ['total', 'parentId', 'stateDetail', 'reason'];

function toNumber(value: unknown): number | undefined {
  const isNumeric =
    typeof value === 'bigint' || (typeof value === 'string' && /^\s*[+-]?[\d.]+(e[+-]?\d+)?\s*$/i.test(value));
  const number = isNumeric ? Number(value) : value;
  return Number.isFinite(number) ? (number as number) : undefined;
}

const toText = (value: unknown): string | undefined =>
  typeof value === 'string' || toNumber(value) !== undefined ? String(value) : undefined;

/** A library may well publish the Error itself. */
const chainOf = (value: unknown): readonly string[] =>
  typeof propertyOf(value, 'message') === 'string' ? thrownOf(value).chain : [];

const numberKind = (expected: string, test: (value: number) => boolean): Kind => [
  expected,
  (value) => (test(toNumber(value) ?? Number.NaN) ? toNumber(value) : undefined),
];

/** The keys that pass their rules. The rest may be a later version's. */
function passing(given: Record<string, unknown>, rules: Record<string, Rule>): Record<string, unknown> {
  const known = Object.entries(rules).filter(([name, rule]) => given[name] !== undefined && !rule(given[name]));
  return Object.fromEntries(known.map(([name]) => [name, given[name]]));
}

function toStyle(given: unknown): unknown {
  const style = toData(given, -1);
  if (!isRecord(style)) return undefined;
  const { align, fill, background } = STATUS_RULES;
  const status = isRecord(style.status) ? { status: passing(style.status, { align, fill, background }) } : undefined;
  return { ...passing(style, STYLE_RULES), ...status };
}

function toSegments(value: unknown): unknown {
  if (!isRecord(value) || Object.keys(value).length > MAX_SEGMENTS) return undefined;
  const counts = Object.entries(value).map(([name, part]) => [name, toNumber(isRecord(part) ? part.count : part)]);
  return counts.some(([, count]) => count === undefined) ? undefined : Object.fromEntries(counts);
}

function toLines(value: unknown): unknown {
  const lines = Array.isArray(value) ? value.slice(-MAX_LINES).map(toText) : [undefined];
  return lines.includes(undefined) ? undefined : lines;
}

let kinds: Readonly<Record<string, Kind>> | undefined;

function makeKinds(): Record<string, Kind> {
  const text: Kind = ['a string', toText];
  const id: Kind = ['a number or a string', toText];
  const number: Kind = ['a number', toNumber];
  const amount = numberKind('a number, 0 or more', (value) => value >= 0);
  const positive = numberKind('a whole number, 1 or more', (value) => Number.isInteger(value) && value >= 1);
  const aboveZero = numberKind('a number above 0', (value) => value > 0);
  const flag: Kind = ['true or false', (value) => (typeof value === 'boolean' ? value : FLAGS.get(value))];
  return {
    event: text,
    id,
    parentId: id,
    time: ['a time', (value) => (typeof value === 'string' && Date.parse(value)) || null],
    pid: positive,
    host: text,
    writer: text,
    desc: text,
    unit: text,
    count: number,
    total: amount,
    initial: number,
    min: number,
    elapsedMs: amount,
    state: [
      `one of ${STATES.join(', ')}`,
      (value) => STATES.find((state) => state === toText(value)?.trim().toLowerCase()),
    ],
    stateDetail: ['a string', (value) => STATE_DETAILS.find((detail) => detail === value) ?? null],
    reason: ['a string', (value) => toText(value) ?? chainOf(value)[0]],
    error: ['a string', (value) => toText(value) ?? (chainOf(value).join(': ') || undefined)],
    errorDetails: ['a list of strings', toLines],
    endedPath: ['a list of strings', toLines],
    isCancelled: flag,
    isKept: flag,
    failedTasks: amount,
    items: [
      'an object',
      (items) =>
        isRecord(items) ? { count: toNumber(items.count) ?? 0, total: toNumber(items.total) ?? null } : undefined,
    ],
    unitScale: ['true, false or a number above 0', (value) => flag[1](value) ?? aboveZero[1](value)],
    unitDivisor: aboveZero,
    isStep: flag,
    leave: flag,
    delayMs: amount,
    postfix: ['a string or an object', (value) => (typeof value === 'object' ? toData(value) : toText(value))],
    segments: [`an object of up to ${MAX_SEGMENTS} counts`, toSegments],
    style: ['an object', toStyle],
    fields: ['an object', (value) => (isRecord(value) ? toData(value) : undefined)],
    output: ['a list of strings', toLines],
    outputHeight: positive,
    rank: number,
    text,
    code: number,
    receipt: text,
  };
}

/** Returns the keys that this version knows, each of its own type, or throws an error that names the cause. */
export function checkEvent(given: unknown): ProgressEvent {
  if (!isRecord(given)) refuse('an event', 'an object', given);
  kinds ??= makeKinds();
  const event: Record<string, unknown> = {};
  for (const key of Object.keys(given)) {
    const value = given[key];
    if (value === undefined || !Object.hasOwn(kinds, key)) continue;
    const [expected, read] = kinds[key] as Kind;
    const checked = value === null ? null : read(value);
    if (checked === undefined) refuse(`"${key}"`, expected, value);
    if (checked !== null || NULLABLE.includes(key)) event[key] = checked;
  }
  return event;
}

export function parseEvent(line: string): ProgressEvent {
  if (line.length > MAX_LINE_LENGTH) throw new Error(`it is longer than ${MAX_LINE_LENGTH} characters.`);
  // In a log, a time stamp or the rest of another program's line may stand before one of our own events.
  const text = line.trim();
  let parsed: unknown;
  try {
    parsed = JSON.parse(text.startsWith('{"') ? text : text.slice(Math.max(0, text.indexOf('{"footlights":'))));
  } catch {
    throw new Error(`it is not JSON: ${describe(text)}.`);
  }
  return checkEvent(parsed);
}
