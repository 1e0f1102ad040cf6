import type { RowOptions } from '../api/counter-sink.js';
import type { CounterModel } from '../counter/counter-model.js';
import type { Postfix } from '../counter/snapshot.js';
import { type Fields, isWidget } from '../format/style/options.js';
import { compactValue, keysOf } from '../format/values/postfix.js';
import type { Details } from './protocol.js';

const MAX_DEPTH = 4;
/** Of one value, at all depths together. It is more than a row can show. */
const MAX_ENTRIES = 1000;

const entriesOf = (record: object): [string, unknown][] =>
  keysOf(record).map((name) => [name, (record as Record<string, unknown>)[name]]);

function refuseCode(what: string, wayOut: string): never {
  throw new TypeError(`footlights: ${what} cannot cross to the manager's thread. ${wayOut}`);
}

/** Throws for options that hold functions or widgets, which cannot be sent to another thread. */
export function checkPortable({ format, finishFormat, fields, postfix }: RowOptions): void {
  for (const [name, value] of Object.entries({ format, finishFormat })) {
    if (Array.isArray(value) && value.some(isWidget)) {
      refuseCode(`a widget in "${name}"`, 'Use a template string, or make the counter there and share() it.');
    }
  }
  for (const [name, value] of [
    ...Object.entries(fields ?? {}),
    ...entriesOf(typeof postfix === 'object' ? postfix : {}),
  ]) {
    if (typeof value === 'function' || isWidget(value)) {
      refuseCode(`the function or widget "${name}"`, 'Assign its value as it changes: counter.fields.name = value.');
    }
  }
}

/** A value that survives JSON and shows as it would have here. */
export function toData(value: unknown, depth = 0, allowance = { entries: MAX_ENTRIES }): unknown {
  if (value === null || value === undefined || typeof value === 'string' || typeof value === 'boolean') return value;
  if (Number.isFinite(value)) return value;
  if (typeof value !== 'object' || depth >= MAX_DEPTH || allowance.entries <= 0) return compactValue(value, MAX_DEPTH);
  const inner = (item: unknown): unknown => {
    allowance.entries--;
    return toData(item, depth + 1, allowance);
  };
  if (Array.isArray(value)) return value.slice(0, allowance.entries).map(inner);
  if (depth > 0 && value.toString !== undefined && value.toString !== Object.prototype.toString)
    return compactValue(value);
  return Object.fromEntries(entriesOf(value).map(([name, item]) => [name, inner(item)]));
}

// JSON would drop a field whose value is not known yet, and a template may name it.
function portableFields(fields: Fields | undefined): Fields | undefined {
  return (
    fields &&
    (Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, toData(value, 1) ?? null])) as Fields)
  );
}

/** The options as the manager gets them. `report` is left out: its functions run in the thread that counts. */
export function portableOptions({ options, total, postfix }: CounterModel<RowOptions>): RowOptions {
  const { report: _report, ...rest } = options;
  if (rest.fields) rest.fields = portableFields(rest.fields);
  if (rest.postfix) rest.postfix = toData(postfix) as Postfix;
  if (rest.total !== undefined) rest.total = total;
  return rest;
}

export function detailsOf(model: CounterModel<RowOptions>, resets: number): Details {
  const { desc, total, postfix, fields } = model.options;
  return {
    desc,
    total: total === undefined ? undefined : model.total,
    postfix: toData(postfix) as Postfix | undefined,
    fields: portableFields(fields),
    isPaused: model.state === 'paused',
    ...(model.isPending && { stateDetail: 'pending' }),
    ...(model.output && { output: { lines: model.output.lines, height: model.output.height } }),
    resets,
    elapsedMs: model.timing.stopwatch.read(model.clock()),
    readAt: Date.now(),
  };
}

export function countsOf(model: CounterModel<RowOptions>): number[] {
  return [model.count, ...(model.segments?.values() ?? [])];
}
