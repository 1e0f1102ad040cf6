import { CounterModel } from '../counter/counter-model.js';
import { RowFormat } from '../format/row-format.js';
import { Reporter } from '../report/reporter.js';
import type { GivenOptions, ModelSink, RowOptions } from './counter-sink.js';
import type { Counter } from './types.js';

/** Opens a model in one sink, and makes the counter that users hold for it. */
export type OpenCounter = (
  options: GivenOptions,
  parent: CounterModel<RowOptions> | undefined,
) => { model: CounterModel<RowOptions>; counter: Counter };

/** Reading a sum reads every sum beneath it. */
const MAX_SUM_DEPTH = 100;
/** Steps that each begin the next, and fail, would make a path without end. */
const MAX_ENDED_LABELS = 10;

function checkSumDepth(parent: CounterModel<RowOptions> | undefined): void {
  let depth = 1;
  for (let outer = parent; outer?.options.sum; outer = outer.parent) depth++;
  if (depth > MAX_SUM_DEPTH) throw new RangeError(`footlights: sums can be nested ${MAX_SUM_DEPTH} deep at most.`);
}

/** Compiles the templates, so that a bad one throws where it is given. */
export function checkFormats(options: RowOptions): void {
  if (options.format !== undefined || options.finishFormat !== undefined) new RowFormat(options);
}

const isNumberLike = (value: unknown): boolean => typeof value === 'bigint' || typeof value === 'string';

// Name by name: a computed key is slow, and this runs for every counter.
function withNumbers(options: GivenOptions): RowOptions {
  if (isNumberLike(options.total)) options.total = Number(options.total);
  if (isNumberLike(options.initial)) options.initial = Number(options.initial);
  if (isNumberLike(options.min)) options.min = Number(options.min);
  return options as RowOptions;
}

/** A step's function can run on after its row has ended. What it begins then goes under the nearest open row. */
function placeUnder(parent: CounterModel<RowOptions> | undefined): CounterModel<RowOptions> | undefined {
  if (!parent?.isClosed || parent.account.awaits !== 'promise') return parent;
  let open: CounterModel<RowOptions> | undefined = parent;
  while (open?.isClosed && !open.options.disable) open = open.parent;
  return open;
}

/** The labels of a row that has ended, and of the ended rows above it. */
export function endedPathOf(model: CounterModel<RowOptions>): string[] {
  const labels: string[] = [];
  for (let ended: typeof model | undefined = model; ended?.isClosed; ended = ended.parent) {
    labels.unshift(...(ended.options.endedPath ?? []), ended.desc);
  }
  return labels.slice(-MAX_ENDED_LABELS);
}

/** Makes a counter's model and shows it. `own` must be checked already, and is kept. An error leaves no row behind. */
export function openModel(
  sink: ModelSink,
  own: GivenOptions,
  wantedParent: CounterModel<RowOptions> | undefined,
): CounterModel<RowOptions> {
  const { defaults } = sink;
  const parent = placeUnder(wantedParent);
  // With spreads, Node 20 gives each result a hidden class of its own, which takes some 180 bytes.
  const options = withNumbers(defaults && !own.status ? Object.assign({}, defaults, own) : own);
  if (options.fields) options.fields = { ...defaults?.fields, ...own.fields };
  if (parent && (parent.isClosed || parent.options.disable)) options.disable = true;
  // Work that runs on in a stopped step is still part of it, and its lines must say so.
  if (parent !== wantedParent && wantedParent?.state === 'stopped') options.endedPath ??= endedPathOf(wantedParent);
  if (options.pending) options.isStep = true;
  if (options.sum) checkSumDepth(parent);
  sink.validate?.(options);
  checkFormats(options);
  const reporter = options.report && new Reporter(options.report, options);
  const model = new (sink.Model ?? CounterModel)(options, sink.clock, parent?.isClosed ? undefined : parent);
  reporter?.watch(model);
  if (!options.disable) sink.open(model);
  else if (parent?.options.sum && parent.observer) sink.openSummand?.(model);
  return model;
}

/** Closes a model that its owner never closed, so that unfinished work does not look like a success. */
export function abandon(model: CounterModel<RowOptions>): void {
  model.annotate({ isAbandoned: true });
  model.close(model.abandonedState);
}
