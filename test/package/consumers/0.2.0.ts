// The types of version 0.2.0, as programs use them. It is only compiled. Add to it, and never change it to make it pass.
import { fork, spawn } from 'node:child_process';
import { MessageChannel } from 'node:worker_threads';
import {
  type Amount,
  type AsyncTracked,
  type BarOptions,
  type Color,
  type Counted,
  type Counter,
  type CounterOptions,
  type CounterSource,
  type CounterState,
  configure,
  currentCounter,
  type Format,
  formatLine,
  getManager,
  type LineState,
  Manager,
  type ManagerOptions,
  type MapOptions,
  type PlacedOptions,
  type Progress,
  presets,
  type Report,
  type ReportOptions,
  range,
  type Segment,
  type SharedCounter,
  type Snapshot,
  type SpinnerOptions,
  type StateDetail,
  type Status,
  type StatusOptions,
  type StepResult,
  type StreamOptions,
  step,
  type TailOptions,
  type TailSource,
  type TextOptions,
  type Total,
  type Tracked,
  type TrackOptions,
  track,
  trackAll,
  trackAllSettled,
  trackCompleted,
  trackMap,
  trackPromise,
  trackResponse,
  trackStream,
  trackWebStream,
  type Widget,
  type WidgetContext,
  widgets,
} from 'footlights';
import { type ChatMessage, type ChatOptions, showInChat } from 'footlights/chat';
import { mount, type ProgressView } from 'footlights/html';
import { connect, connectCounter, type RemoteCounter } from 'footlights/worker';
import { escapeText, type Styled, styled, type TextStyle, Writer, type WriterOptions } from 'footlights/writer';

// Values that are written out, as in the tests of a widget, a subscriber or a page

const snapshot: Snapshot = {
  id: 1,
  parentId: null,
  desc: 'Files',
  unit: 'it',
  count: 1,
  total: 2,
  initial: 0,
  min: 0,
  percentage: 50,
  elapsedMs: 1000,
  rate: 1,
  averageRate: 1,
  remainingMs: 1000,
  state: 'running',
  stateDetail: null,
  reason: null,
  isStep: false,
  leave: null,
  delayMs: 0,
  postfix: '',
  segments: { passed: { count: 1, percentage: 50, rate: null } },
};
const report: Report = { ...snapshot, idleMs: 0, reasons: ['first'] };
const context: WidgetContext = { columns: 80, ascii: false, paint: (text) => text };
const widget: Widget = { elastic: true, minWidth: 1, priority: 2, render: ({ desc }, width) => desc.padEnd(width) };
const text: Styled = { text: 'a', style: { bold: true } };
const silence: TailSource = { on() {}, off() {} };
export const drawn: string = widgets.bar().render(snapshot, 10, context);

// Test doubles

const segment: Segment = { update() {} };
const status: Status = { text: '', fields: {}, refresh() {}, close() {}, [Symbol.dispose]() {} };
const view: ProgressView = { update() {}, clear() {}, unmount() {} };
const subscribable = { subscribe: () => Object.assign(() => {}, { flush() {} }) };
export const remoteCounter: RemoteCounter = { update() {}, segment: () => segment };
export const message: ChatMessage = { async stop() {}, async [Symbol.asyncDispose]() {} };

const source: CounterSource = {
  counter: () => counter,
  track: (items: never) => items,
  step: (_what, work) => work(counter) as never,
  createPort: () => new MessageChannel().port1,
};
const progress: Progress = { ...source, status: () => status, log() {}, stop() {}, [Symbol.dispose]() {} };
const counter: Counter = {
  ...source,
  count: 0,
  total: null,
  desc: '',
  postfix: '',
  format: undefined,
  color: undefined,
  unit: 'it',
  fields: {},
  update() {},
  set() {},
  reset() {},
  start() {},
  pause() {},
  resume() {},
  refresh() {},
  close() {},
  succeed() {},
  warn() {},
  skip() {},
  fail() {},
  tail() {},
  snapshot: () => snapshot,
  render: () => '',
  segment: () => segment,
  move() {},
  share: () => getManager().counter().share(),
  [Symbol.dispose]() {},
};
export const tracked: Tracked<number> = Object.assign([1].values(), { counter });
export const asyncTracked: AsyncTracked<never> = Object.assign((async function* () {})() as never, { counter });

export class Logged implements CounterSource {
  readonly #inner: CounterSource = getManager();
  counter = this.#inner.counter.bind(this.#inner);
  track = this.#inner.track.bind(this.#inner);
  createPort = () => this.#inner.createPort();
  step<Result>(what: string | CounterOptions | Counter, work: (step: Counter) => Result): StepResult<Result> {
    return this.#inner.step(what, work);
  }
}

export class Quiet extends Manager {
  override log(_text: string): void {}
  override step<Result>(what: string | CounterOptions | Counter, work: (step: Counter) => Result): StepResult<Result> {
    return super.step(what, work);
  }
}

export class Indented extends Writer {
  override indent(): void {
    super.indent();
  }
}

export interface Job extends Counter {
  attempts: number;
}

// Doubles go where the real ones do, and a variable that holds a real one can be given a double

track([1], { parent: progress });
step(counter, (row) => row.tail(silence));
mount(document.body, subscribable).update([snapshot]);
showInChat(subscribable, { service: 'discord', webhookUrl: '' });
getManager().attach(fork('child.js'), { parent: counter });

export let someCounter = getManager().counter();
someCounter = counter;
export let someCurrent = currentCounter();
someCurrent = counter;
export let someProgress = connect();
someProgress = progress;
export let someView = mount(document.body);
someView = view;
export let someSnapshot = someCounter.snapshot();
someSnapshot = snapshot;
export const task: Parameters<Parameters<typeof trackMap>[1]>[1] = {
  index: 0,
  signal: AbortSignal.abort(),
  counter,
  parent: counter,
};

// Switches that cover a whole union

export function markOf(state: CounterState): string {
  switch (state) {
    case 'running':
    case 'paused':
      return '-';
    case 'done':
      return '+';
    case 'failed':
    case 'stopped':
      return 'x';
  }
}
export const DETAILS: Record<StateDetail, number> = { pending: 0, skipped: 1, warned: 2, short: 3 };
export const isLive = ({ mode = 'auto' }: ManagerOptions): boolean =>
  ({ auto: true, region: true, inline: true, plain: false, off: false })[mode];
export const sideOf = ({ align = 'left' }: StatusOptions): number => ({ left: 0, center: 1, right: 2 })[align];
export const limitOf = ({ service }: ChatOptions): number => ({ slack: 1, discord: 2, telegram: 3 })[service];
export const secretOf = (options: ChatOptions): string => ('token' in options ? options.token : options.webhookUrl);
export const readerOf = (stream: TailSource): unknown => ('on' in stream ? stream.off : stream.getReader());
export const ranks: number[] = report.reasons.map(
  (reason) => ({ first: 0, last: 1, items: 2, percent: 3, time: 4, idle: 5, sinceReport: 6, thinning: 7 })[reason],
);

// Options and figures that are read back. Each keeps its exact type: a wider one breaks readers, a narrower one writers.

type Same<A, B> = [A, B] extends [B, A] ? true : false;
/** The keys that are gone or have another type. */
type Changed<Options, Was> = {
  [Key in keyof Was]: Key extends keyof Options
    ? Same<Required<Options>[Key], Was[Key]> extends true
      ? never
      : Key
    : Key;
}[keyof Was];
type Each<Keys extends string, Type> = Record<Keys, Type>;
declare function unchanged<_Keys extends never>(): void;

type Shown = Each<'desc' | 'unit', string> &
  Each<'initial' | 'min', number | bigint> &
  Each<'unitDivisor' | 'width', number> & {
    total: number | bigint | string | null;
    postfix: string | object;
    unitScale: boolean | number;
    ascii: boolean | string;
    color: Color;
    format: string | readonly (string | Widget)[];
  };
type Counting = Shown &
  Each<'position' | 'delayMs' | 'smoothing', number> &
  Each<'leave' | 'pending' | 'sum' | 'disable', boolean> & { finishFormat: Format; report: ReportOptions };

unchanged<Changed<{ amount: Amount; total: Total }, { amount: number | bigint; total: Shown['total'] }>>();
unchanged<Changed<CounterOptions, Counting>>();
unchanged<Changed<PlacedOptions, Counting & { parent: CounterSource }>>();
unchanged<Changed<StreamOptions, Counting & { objectMode: boolean }>>();
unchanged<Changed<TrackOptions<string>, Counting & { weight: (item: string) => Amount }>>();
unchanged<Changed<MapOptions<string>, Counting & { concurrency: number; signal: AbortSignal }>>();
unchanged<Changed<LineState, Shown & { count: Amount; elapsedMs: number; rate: number | null; state: CounterState }>>();
unchanged<Changed<TailOptions, { lines: number }>>();
unchanged<Changed<ManagerOptions, Each<'refreshMs' | 'maxRows' | 'plainIntervalMs', number>>>();
unchanged<Changed<ManagerOptions, Each<'taskbar' | 'helperProcess' | 'handleSignals' | 'helperThread', boolean>>>();
unchanged<Changed<ManagerOptions, { defaults: CounterOptions; clock: () => number }>>();
unchanged<Changed<StatusOptions, Each<'text' | 'fill', string> & Each<'color' | 'background', Color>>>();
unchanged<Changed<StatusOptions, { format: Format; position: number; leave: boolean }>>();
unchanged<
  Changed<ReportOptions, Each<'everyItems' | 'everyPercent' | 'everyMs' | 'idleMs' | 'sinceReportMs', number>>
>();
unchanged<Changed<ReportOptions, Each<'first' | 'last' | 'thinning' | 'wallTime', boolean>>>();
unchanged<Changed<BarOptions, Each<'chars' | 'left' | 'right' | 'tip', string> & Each<'width' | 'priority', number>>>();
unchanged<Changed<BarOptions, Each<'reverse' | 'bounce', boolean> & Each<'color' | 'emptyColor', Color>>>();
unchanged<Changed<SpinnerOptions, Each<'intervalMs' | 'priority', number> & { final: string; progress: boolean }>>();
unchanged<Changed<TextOptions, { color: Color; priority: number }>>();
unchanged<Changed<WriterOptions, Each<'prefix' | 'indent', string> & { escape: boolean }>>();
unchanged<Changed<TextStyle, Each<'bold' | 'dim' | 'italic' | 'underline' | 'blink' | 'inverse', boolean>>>();
unchanged<Changed<Snapshot, Each<'id' | 'count' | 'initial' | 'min' | 'elapsedMs' | 'delayMs', number>>>();
unchanged<Changed<Snapshot, Each<'parentId' | 'total' | 'percentage' | 'rate' | 'remainingMs', number | null>>>();
unchanged<Changed<Snapshot, Each<'desc' | 'unit', string> & { reason: string | null; leave: boolean | null }>>();
unchanged<Changed<Snapshot, { isStep: boolean; averageRate: number | null; postfix: string | object }>>();
unchanged<Changed<Counter, Each<'desc' | 'unit', string> & { count: number; total: number | null }>>();

// Calls, and what they return

const managerOptions: ManagerOptions = { mode: 'inline', stream: { isTTY: true, columns: 80, write: () => true } };
configure(managerOptions);
const manager = new Manager(managerOptions);
managerOptions.stream?.write('a');
manager.subscribe((all) => all.map(({ id }) => id.toFixed()), { intervalMs: 100 }).flush();
manager
  .counter({ total: '12', fields: { widget, loss: ({ count }) => count }, segments: { ok: { char: '#' } } })
  .update(1n);
manager.counter(null, 'Rows').total = 5n;
export const sources: CounterSource[] = [manager, manager.counter(), connect(manager.createPort())];
export const sure: number = step('Sync', (row: Counter) => row.count);
export const later: Promise<string> = manager.step({ desc: 'Async' }, async (row) => row.render('{n}'));
export const edited: Promise<number> = manager.suspend(async () => 1);
export const built: Promise<void> = step('Build', async (row) => row.tail(spawn('make').stdout, { lines: 5 }));
export const big: Tracked<bigint>[] = [range(3n), range(1, 3n), range(0n, 9n, 3, { desc: 'Blocks' })];
export const small: ReturnType<typeof range>[] = [range(3), range(1, 3), range(0, 9, 3, { parent: counter })];
export const bounds: Parameters<typeof range> = [0, 9, 3];
export const pair: [number, string] = await trackAll([Promise.resolve(1), 'a']);
export const settled: [PromiseSettledResult<number>] = await trackAllSettled([Promise.resolve(1)]);
export const asTheyCome: AsyncIterable<number> = trackCompleted([Promise.resolve(1)]);
export const one: number = await trackPromise(Promise.resolve(1));
export const lengths: number[] = await trackMap(['a'], (name, { index }) => name.length + index);
export const tried: PromiseSettledResult<string>[] = await trackMap([1], String, { settle: true });
export const either = (settle: boolean): ReturnType<typeof trackMap<number, string>> =>
  trackMap([1], String, { settle });
export const response: Counted<Response> = trackResponse(new Response(''));
export const web: Counted<ReadableStream<string>> = trackWebStream(new ReadableStream<string>());
export const piped: Counter = process.stdin.pipe(trackStream({ total: 1 })).counter;
export const remote = (shared: SharedCounter): Segment => connectCounter(shared).segment('ok');
export const line: string = formatLine({ count: 1n, total: '2', format: [presets.modern, widget] });

const writer = new Writer({ stream: process.stdout, prefix: '> ' });
writer.line(text, styled(1, { color: '#f80' }), 1n, true, escapeText('b'));
writer.table([[1, text]], ['n', 'name']);
writer.rule('=');
export const lineWriter: Pick<Writer, 'line' | 'indent' | 'dedent'> = { line() {}, indent() {}, dedent() {} };
export const wholeWriter: Writer = { width: 80, line() {}, indent() {}, dedent() {}, rule() {}, table() {} };
export const inferredWriter = new Writer();
export const writers: Writer[] = [writer, new Indented(), wholeWriter];
export class Recorder implements Writer {
  width = 80;
  line(): void {}
  indent(): void {}
  dedent(): void {}
  rule(): void {}
  table(): void {}
}

// A variable takes its type from a step's counter, and then holds that one's children

step('Walk', (row) => {
  let current = row;
  current = current.counter(3);
  [row].push(row.counter({ desc: 'Deeper' }));
});
