// The types of version 0.1.0, as programs use them. It is only compiled. Add to it, and never change it to make it pass.
// A line that ends in "Broke" fails since 0.2.0, and docs/migrating.md has its remedy.
import {
  type AsyncTracked,
  type Color,
  type Counter,
  type CounterOptions,
  type CounterSource,
  type CounterState,
  type Format,
  formatLine,
  getManager,
  type LineState,
  Manager,
  type ManagerOptions,
  type MapOptions,
  type Progress,
  presets,
  type Report,
  type ReportOptions,
  range,
  type Segment,
  type SharedCounter,
  type Snapshot,
  type Status,
  type Tracked,
  type TrackOptions,
  track,
  trackAll,
  trackMap,
  trackPromise,
  trackStream,
  type Widget,
  type WidgetContext,
  widgets,
} from 'footlights';
import { connect, connectCounter, type RemoteCounter } from 'footlights/worker';
import { escapeText, styled, type TextStyle, Writer, type WriterOptions } from 'footlights/writer';

const manager = new Manager({ mode: 'off', refreshMs: 50, stream: process.stdout, defaults: { unit: 'B' } });
const counter = getManager().counter(3, 'Files');
const untyped = JSON.parse('{}');

// Calls, and what they return
for (const page of range(untyped.pages)) page.toFixed();
for (const page of range(1, untyped.pages)) page.toFixed();
for (const page of range(0, untyped.pages, 2, { desc: 'Pages' })) page.toFixed();
for (const page of range(untyped.first, untyped.last, untyped.step)) page.toFixed();
export const pages: ReturnType<typeof range> = range(3);
export const names: Tracked<string> = track(['a'], { weight: (name) => name.length });
export const lines = (source: AsyncIterable<string>): AsyncTracked<string> => counter.track(source);
export const pair: [number, string] = await trackAll([Promise.resolve(1), 'a']);
export const one: number = await trackPromise(Promise.resolve(1), { parent: counter });
const mapOptions: MapOptions<string> = { concurrency: 2, child: (desc) => ({ desc }) };
export const lengths: number[] = await trackMap(['a'], (name, task) => name.length + task.index, mapOptions);
process.stdin.pipe(trackStream({ objectMode: false })).counter.close();
counter.total = (counter.total ?? 0) + 1;
counter.fields.stage = (snapshot) => snapshot.count;
export const sources: CounterSource[] = [manager, counter, connect()];
export const remote = (shared: SharedCounter): RemoteCounter => connectCounter(shared);
export const line: string = formatLine({ count: 1, total: null, format: presets.classic });

// Values and doubles that are written out
const context: WidgetContext = { columns: 80, ascii: false, paint: (text) => text };
const widget: Widget = { elastic: true, render: ({ count }, width) => String(count).padEnd(width) };
export const format: Format = ['{desc}', widget, widgets.bar({ tip: '>' }), widgets.spinner({ frames: 'moon' })];
export const drawn: string = widget.render(counter.snapshot(), 10, context);
export const status: Status = { text: '', fields: {}, refresh() {}, close() {}, [Symbol.dispose]() {} };
export const segment: Segment = { update: (_amount?: number) => {} };
export const partOfProgress: Pick<Progress, 'log' | 'counter'> = { log() {}, counter: () => counter };
export const changed: Snapshot = { ...counter.snapshot(), count: 2, state: 'done' };

export class Quiet extends Manager {
  override log(_text: string): void {}
}

// Options and unions that are read back
export const MARKS: Record<CounterState, Color> = { running: 6, paused: 3, done: 2, failed: 1, stopped: '#888' };
export const isLive = ({ mode = 'auto' }: ManagerOptions): boolean =>
  ({ auto: true, region: true, inline: true, plain: false, off: false })[mode];
export const labelOf = (options: CounterOptions): string => options.desc ?? options.unit ?? '';
export const report: ReportOptions = { to: console.log, format: (made: Report) => made.reasons.join() };

const writerOptions: WriterOptions = { prefix: '> ', indent: '  ', escape: true };
const style: TextStyle = { bold: true, color: 'red' };
const writer = new Writer(writerOptions);
writer.line(styled('a', style), 1, escapeText('b'));
writer.table([[1, 'a']], ['n', 'name']);
export const room: number = writer.width - (writerOptions.indent?.length ?? 0);

// What 0.2.0 could not keep
export const totalOf = (options: CounterOptions): number => options.total ?? 0; // Broke
export const countOf = (state: LineState): number => state.count ?? 0; // Broke
export const weightOf = (options: TrackOptions<string>): number => options.weight?.('a') ?? 1; // Broke

const identity = { id: 1, parentId: null, desc: 'a', unit: 'it', postfix: '', segments: {}, reason: null };
const figures = { count: 1, total: 2, initial: 0, min: 0, percentage: 50 };
const times = { elapsedMs: 1000, rate: 1, averageRate: 1, remainingMs: 1000 };
export const snapshot: Snapshot = { ...identity, ...figures, ...times, state: 'running' }; // Broke

const opening = { counter: () => counter, track: counter.track, createPort: () => counter.createPort() };
const ending = { status: () => status, log() {}, stop() {}, [Symbol.dispose]() {} };
export const source: CounterSource = opening; // Broke
export const progress: Progress = { ...opening, ...ending }; // Broke

export let unsubscribe = manager.subscribe(() => {});
unsubscribe = () => {}; // Broke

export const first = async (all: ReturnType<typeof trackMap<string, number>>): Promise<number[]> => all; // Broke
export const tint = (job: Counter & { color: 'orange' }): string => job.color.toUpperCase(); // Broke
