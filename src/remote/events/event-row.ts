import type { ModelSink, RowOptions } from '../../api/counter-sink.js';
import { abandon, checkFormats, openModel } from '../../api/lifecycle.js';
import { DEFAULT_HEIGHT } from '../../api/tail/tail.js';
import type { CounterModel } from '../../counter/counter-model.js';
import { ModelCopy } from '../model-copy.js';
import { MAX_DEPTH, type ProgressEvent } from './event.js';

type Model = CounterModel<RowOptions>;

/** Where the rows of one reader go. */
export interface Place {
  /** The row that events without a `parentId` go under. */
  readonly parent?: Model | undefined;
  /** True when they come from whole programs, and false for the libraries inside this one. */
  readonly isProgram?: boolean;
}

/** An event with no other keys needs no more than its counts noted. */
const COUNT_KEYS = ['id', 'writer', 'pid', 'count', 'segments'];

function ancestry(model: Model | undefined, top: Model | undefined): Model[] {
  const models: Model[] = [];
  for (let outer = model; outer && outer !== top; outer = outer.parent) models.push(outer);
  return models;
}

function checkDepth(parent: Model | undefined, top: Model | undefined): void {
  if (ancestry(parent, top).length >= MAX_DEPTH) throw new Error(`rows can be nested ${MAX_DEPTH} deep at most.`);
}

function optionsOf(event: ProgressEvent): RowOptions {
  const { style, desc, unit, unitScale, unitDivisor, total, min, isStep, leave, delayMs, fields } = event;
  // Nothing says how long the first count took, so it must not go into the rate.
  const { initial = event.elapsedMs === undefined ? event.count : undefined } = event;
  const names = Object.keys(event.segments ?? {});
  const segments =
    style?.segments ?? (names.length > 0 ? Object.fromEntries(names.map((name) => [name, {}])) : undefined);
  const pending = event.stateDetail === 'pending' || undefined;
  const own = {
    desc,
    unit,
    unitScale,
    unitDivisor,
    total,
    initial,
    min,
    isStep,
    leave,
    delayMs,
    fields,
    segments,
    pending,
    endedPath: event.endedPath?.slice(-MAX_DEPTH),
  };
  return { ...style, ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)) };
}

/** The model of one id, which follows that id's events. */
export class EventRow {
  readonly model: Model;
  readonly #copy: ModelCopy;
  readonly #top: Model | undefined;
  #toldMs = 0;
  /** The time of the event that told it. */
  #toldAt: number | undefined;
  #resets = 0;

  constructor(sink: ModelSink, event: ProgressEvent, parent: Model | undefined, { parent: top, isProgram }: Place) {
    checkDepth(parent, top);
    const options = optionsOf(event);
    if (!top) options.rank = event.rank;
    // A program's rows stay as they would if it were alone, but only with the row that they are under.
    if (top && isProgram && !(top.options.leave ?? top.parent === undefined)) options.leave &&= undefined;
    else if (top && isProgram && parent === top) options.leave ??= true;
    this.model = openModel(sink, options, parent);
    if (options.isStep) this.model.annotate({ awaits: 'source' });
    this.#copy = new ModelCopy(this.model, [this.model.count]);
    this.#top = top;
  }

  /** Counts wait for `settle`, so that a backlog does not look like a burst of work. */
  apply(event: ProgressEvent): void {
    const { model } = this;
    const { counts } = this.#copy;
    const parts = Array.from(
      model.segments?.keys() ?? [],
      (name, index) => event.segments?.[name] ?? counts[index + 1],
    );
    this.#copy.counts = [event.count ?? counts[0], ...parts] as number[];
    if (Object.keys(event).every((key) => COUNT_KEYS.includes(key))) return;
    this.#restyle(event);
    if (event.writer !== undefined) model.waitingItems = event.items;
    const { state = model.state, elapsedMs, output } = event;
    const isEnd = state !== 'running' && state !== 'paused';
    const detail = event.state === undefined ? model.stateDetail : event.stateDetail;
    if (elapsedMs !== undefined && elapsedMs < this.#toldMs && !isEnd) this.#resets++;
    this.#toldMs = elapsedMs ?? this.#toldMs;
    if (elapsedMs !== undefined) this.#toldAt = event.time;
    this.#copy.apply({
      desc: event.desc,
      total: event.total,
      postfix: event.postfix,
      fields: event.fields,
      output: output ? { lines: output, height: event.outputHeight ?? DEFAULT_HEIGHT } : model.output,
      isPaused: state !== 'running',
      stateDetail: detail === 'pending' ? detail : undefined,
      resets: this.#resets,
      elapsedMs: elapsedMs ?? model.timing.stopwatch.read(model.clock()),
      readAt: elapsedMs === undefined ? undefined : event.time,
    });
    if (!isEnd) return;
    this.settle();
    if (event.isKept === false && model.parent === this.#top) model.options.leave = false;
    const { error, errorDetails: others, isCancelled, failedTasks: failures } = event;
    model.annotate({
      thrown: error === undefined ? undefined : { chain: error ? [error] : [], others },
      isCancelled,
      failures,
    });
    model.close(state, event.reason ?? null, detail === 'pending' ? null : (detail ?? null));
  }

  /** A row with others beneath it only moves up, so that no move makes a circle or passes the limit on depth. */
  moveUnder(parent: Model | undefined): void {
    const { model } = this;
    if (parent === model.parent || parent === model) return;
    if (model.children?.size && parent !== this.#top && !ancestry(model, this.#top).includes(parent as Model)) return;
    checkDepth(parent, this.#top);
    model.moveUnder(parent);
  }

  settle(): void {
    this.#copy.read();
  }

  /** For a writer that has ended. If that may be long ago, the row's time stops at the writer's last event. */
  abandon(isLongAgo: boolean, lastEventAt: number | undefined): void {
    const isTiming = this.model.timing.stopwatch.isRunning && lastEventAt !== undefined;
    const sinceMs = isTiming ? Math.max(0, lastEventAt - (this.#toldAt ?? lastEventAt)) : 0;
    if (isLongAgo) this.#copy.setElapsed(this.#toldMs + sinceMs, undefined);
    this.settle();
    abandon(this.model);
  }

  #restyle({ style, unit, fields }: ProgressEvent): void {
    const { options } = this.model;
    const next = {
      format: style?.format ?? options.format,
      color: style?.color ?? options.color,
      unit: unit ?? options.unit,
    };
    if (JSON.stringify(next) === JSON.stringify({ format: options.format, color: options.color, unit: options.unit }))
      return;
    checkFormats({ ...options, ...next, fields: { ...options.fields, ...fields } });
    Object.assign(options, next);
    this.model.notify('fields');
  }
}
