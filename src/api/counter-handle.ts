import type { MessagePort } from 'node:worker_threads';
import type { Account } from '../counter/account.js';
import type { CounterModel } from '../counter/counter-model.js';
import { type Amount, knownTotal, type Postfix, type Snapshot, type Total } from '../counter/snapshot.js';
import { unlimitedViewport } from '../format/draw/viewport.js';
import { drawLine } from '../format/draw-rows.js';
import { RowFormat } from '../format/row-format.js';
import type { Format } from '../format/style/options.js';
import { aFormat, aPostfix, aTotal } from '../format/style/rules.js';
import { aString, check } from '../support/checks.js';
import { outOfLine } from '../support/out-of-line.js';
import { warnOnce } from '../support/warn.js';
import type { Color } from '../text/color.js';
import { amountOf } from './amounts.js';
import { ANNOTATE } from './annotate.js';
import type { CounterSink, RowOptions } from './counter-sink.js';
import { assignFields, liveFields } from './fields.js';
import { type OpenCounter, openModel } from './lifecycle.js';
import { trackItems } from './loops/track-items.js';
import { COUNTER_RULES, counterOptionsOf } from './options.js';
import { guardOptions, restyle } from './restyle.js';
import { moveAmount, segmentOf } from './segments.js';
import { currentScope, type Scope, TRACK_IN_SCOPE } from './steps/context.js';
import { runStep } from './steps/step.js';
import { tail } from './tail/tail.js';
import { failModel, reasonOf } from './thrown.js';
import type {
  AsyncTracked,
  Counter,
  CounterOptions,
  Segment,
  SharedCounter,
  StepResult,
  TailOptions,
  TailSource,
  Tracked,
  TrackOptions,
} from './types.js';

/** All of an update that is rare: it is to be observed, or its amount is no finite number and has not been counted. */
const finishUpdate = outOfLine((model: CounterModel, amount: Amount): void => {
  if (Number.isFinite(amount)) model.observe();
  else model.add(amountOf('the amount of an update', amount));
});

/** A symbol, which `JSON.stringify` and `Object.keys` pass over. Hiding a name with `defineProperty` is slow. */
const MODEL: unique symbol = Symbol('model');

/** The counter that users hold: it checks their input and passes it to the model. */
export class CounterHandle implements Counter {
  readonly #sink: CounterSink;
  // Declared only: the optimizer takes a field that is set once as a constant, and a #field is always set twice.
  declare private readonly [MODEL]: CounterModel<RowOptions>;

  constructor(sink: CounterSink, model: CounterModel<RowOptions>) {
    this.#sink = sink;
    this[MODEL] = model;
  }

  /** Undefined unless `value` is a counter of this copy of the package. */
  static partsOf(value: unknown): [CounterSink, CounterModel<RowOptions>] | undefined {
    return typeof value === 'object' && value !== null && #sink in value ? [value.#sink, value[MODEL]] : undefined;
  }

  /** Undefined unless `value` is a counter of this sink's. */
  static modelOf(value: unknown, sink: CounterSink): CounterModel<RowOptions> | undefined {
    const [owner, model] = CounterHandle.partsOf(value) ?? [];
    return owner === sink ? model : undefined;
  }

  // The optimizer moves checks out of a user's loop only if all the code that it copies there has run. So the rare cases
  // share one call, which the first updates take. A default parameter, or `&&` for `===`, would add a jump.
  update(given?: Amount): void {
    const model = this[MODEL];
    const amount = given === undefined ? 1 : given;
    const needsCheck = Number.isFinite(given) === (given === undefined);
    if (needsCheck || model.tally(amount as number)) finishUpdate(model, amount);
  }

  set(given: Amount): void {
    const count = amountOf('the count', given);
    this[MODEL].pull?.();
    this[MODEL].set(count);
  }

  get count(): number {
    this[MODEL].pull?.();
    return this[MODEL].count;
  }

  get total(): number | null {
    this[MODEL].pull?.();
    this[MODEL].refreshTotal();
    return this[MODEL].total;
  }

  set total(total: Total) {
    check('total', total, aTotal);
    this[MODEL].edit('total', knownTotal(total));
  }

  get desc(): string {
    return this[MODEL].desc;
  }

  set desc(desc: string) {
    check('desc', desc, aString);
    this[MODEL].edit('desc', desc);
  }

  get postfix(): Postfix {
    return this[MODEL].postfix;
  }

  set postfix(postfix: Postfix) {
    check('postfix', postfix, aPostfix);
    this.#sink.validate?.({ postfix });
    this[MODEL].edit('postfix', postfix);
  }

  get format(): Format | undefined {
    return this[MODEL].options.format;
  }

  set format(format: Format | undefined) {
    restyle(this.#sink, this[MODEL], 'format', format);
  }

  get color(): Color | undefined {
    return this[MODEL].options.color;
  }

  set color(color: Color | undefined) {
    restyle(this.#sink, this[MODEL], 'color', color);
  }

  get unit(): string {
    return this[MODEL].options.unit ?? 'it';
  }

  set unit(unit: string) {
    restyle(this.#sink, this[MODEL], 'unit', unit);
  }

  get fields(): Counter['fields'] {
    return liveFields(this.#sink, this[MODEL]);
  }

  set fields(changes: Counter['fields']) {
    assignFields(this.#sink, this[MODEL], changes);
  }

  reset(total?: never): void {
    if (typeof total === 'number' || typeof total === 'bigint')
      throw new TypeError('footlights: reset() takes no total. Assign counter.total.');
    this[MODEL].reset();
  }

  start(): void {
    if (this[MODEL].isPending) this[MODEL].setPaused(false);
  }

  pause(): void {
    this[MODEL].setPaused(true);
  }

  resume(): void {
    this[MODEL].setPaused(false);
  }

  refresh(): void {
    this[MODEL].notify('refresh');
  }

  close(text?: never): void {
    if (typeof text === 'string')
      warnOnce('close(text)', 'close() takes no text. To end with a message, use succeed().');
    if (this[MODEL].account.isLeftEarly) this[MODEL].close('done', null, 'short');
    else this[MODEL].close();
  }

  fail(reason?: unknown): void {
    failModel(this[MODEL], reason);
  }

  succeed(text?: string): void {
    // An empty reason tells this from `close()`, which makes no claim that the work went well.
    this[MODEL].close('done', reasonOf(text) ?? '');
  }

  warn(text?: string): void {
    this[MODEL].close('done', reasonOf(text), 'warned');
  }

  skip(text?: string): void {
    this[MODEL].close('done', reasonOf(text), 'skipped');
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Snapshot {
    return this.snapshot();
  }

  snapshot(): Snapshot {
    this[MODEL].pull?.();
    return this[MODEL].snapshot();
  }

  render(format?: Format): string {
    if (format !== undefined) check('the format', format, aFormat);
    const { options } = this[MODEL];
    const style = format === undefined ? options : { ...options, format, finishFormat: undefined };
    return drawLine(new RowFormat(style), this.snapshot(), unlimitedViewport(0));
  }

  segment(name: string): Segment {
    return segmentOf(this[MODEL], name);
  }

  move(from: string | null, to: string | null, amount: Amount = 1): void {
    moveAmount(this[MODEL], from, to, amount);
  }

  counter(first?: CounterOptions | Total, desc?: string): Counter {
    return new CounterHandle(this.#sink, openModel(this.#sink, counterOptionsOf(first, desc), this[MODEL]));
  }

  track<Item>(items: Iterable<Item>, options?: TrackOptions<Item>): Tracked<Item>;
  track<Item>(items: AsyncIterable<Item>, options?: TrackOptions<Item>): AsyncTracked<Item>;
  track(items: unknown, options?: unknown): Tracked<unknown> | AsyncTracked<unknown> {
    const scope = currentScope();
    const owner = scope?.counter === this ? scope : this.#sink;
    return trackItems({ open: openerFor(this.#sink), home: this[MODEL], owner, mayNest: false }, items, options);
  }

  /** @internal */
  [TRACK_IN_SCOPE](items: unknown, options: unknown, scope: Scope): Tracked<unknown> | AsyncTracked<unknown> {
    return trackItems({ open: openerFor(this.#sink), home: this[MODEL], owner: scope, mayNest: true }, items, options);
  }

  /** @internal */
  [ANNOTATE](changes: Account): void {
    this[MODEL].annotate(changes);
  }

  step<Result>(what: string | CounterOptions | Counter, work: (step: Counter) => Result): StepResult<Result> {
    const given = CounterHandle.modelOf(what, this.#sink);
    return runStep(openerFor(this.#sink), this[MODEL], what, work, given) as StepResult<Result>;
  }

  tail(stream: TailSource, options?: TailOptions): void {
    tail(this[MODEL], stream, options);
  }

  /** `isTailed` is for `run()`, which may be another copy's. */
  env(isTailed?: boolean): Record<string, string> {
    return this.#sink.env(this[MODEL], isTailed === true);
  }

  createPort(): MessagePort {
    return this.#sink.createPort(this[MODEL]);
  }

  share(): SharedCounter {
    if (this[MODEL].options.sum) throw new TypeError('footlights: a sum counts only its children. Share one of those.');
    return this.#sink.share(this[MODEL]);
  }
}

export function openerFor(sink: CounterSink): OpenCounter {
  return (options, parent) => {
    const model = openModel(sink, options, parent);
    return { model, counter: new CounterHandle(sink, model) };
  };
}

guardOptions(CounterHandle.prototype, Object.keys(COUNTER_RULES));
