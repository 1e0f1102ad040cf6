import type { RowOptions } from '../api/counter-sink.js';
import type { CounterModel, Observer } from '../counter/counter-model.js';
import type { Change } from '../counter/model-types.js';
import type { Viewport } from '../format/draw/viewport.js';
import type { LiveRow } from '../format/live-rows.js';
import { RowFormat } from '../format/row-format.js';
import { outOfLine } from '../support/out-of-line.js';

export interface RowListener {
  counted(row: Row): void;
  changed(row: Row, change: Change): void;
}

const tellCounted = outOfLine((row: Row) => row.listener.counted(row));

const NO_LINES: readonly string[] = [];
/** A sum remembers the failures of this many pieces of work, so that an endless job does not grow. */
const MAX_FAILED_WORK = 1000;

/** Rows with the same label and total are taken for tries at the same work. */
const workOf = ({ desc, total }: CounterModel<RowOptions>): string => `${total} ${desc}`;

/** What a manager keeps for one model. */
export class Row implements Observer {
  readonly model: CounterModel<RowOptions>;
  readonly listener: RowListener;
  parent: Row | undefined;
  readonly showsAt: number;
  activeAt: number;
  /** When the next plain line may be written. */
  lineAt = 0;
  lastLineAt: number = Number.NEGATIVE_INFINITY;
  /** The last plain line of a status row. */
  line: string | undefined;
  /** The screen row that the `position` option reserved for this one. */
  slot: number | undefined;
  isListed = false;
  /** True when the last frame showed it. */
  isChosen = false;
  /** How many failures stay on show beneath it, at any depth. */
  #failuresInside = 0;
  /** For a sum: how many of those a retry can make good, by the work that they were tries at. */
  #failedTries: Map<string, number> | undefined;
  /** The work that this row tries again, if such a row had failed under its parent before it opened. */
  readonly #retriedWork: string | undefined;
  #format: RowFormat | undefined;
  #drawnCount = 0;

  constructor(model: CounterModel<RowOptions>, listener: RowListener, now: number) {
    this.model = model;
    this.listener = listener;
    this.findParent();
    this.showsAt = Math.max(now + (model.options.delayMs ?? 0), this.parent?.showsAt ?? now);
    this.activeAt = now;
    const failedTries = this.parent ? this.parent.#failedTries : undefined;
    this.#retriedWork = failedTries?.has(workOf(model)) ? workOf(model) : undefined;
  }

  get isStatus(): boolean {
    return this.model.options.status !== undefined;
  }

  /** True when it stays for having failed, with no `leave` option that says so. */
  get isKeptFailure(): boolean {
    return this.model.state === 'failed' && this.model.options.leave === undefined;
  }

  get isLeft(): boolean {
    if (this.isKeptFailure) return true;
    const { options, parent, stateDetail } = this.model;
    return options.leave ?? (stateDetail === 'warned' || (parent === undefined && !options.position));
  }

  /** The nearest ancestor that has a row. */
  get shownParent(): Row | undefined {
    let row = this.parent;
    while (row && !row.isListed) row = row.parent;
    return row;
  }

  get depth(): number {
    let depth = 0;
    for (let row = this.shownParent; row; row = row.shownParent) depth++;
    return depth;
  }

  get isAnimated(): boolean {
    const { total, state } = this.model;
    return state === 'running' && (this.#format?.isAnimated(total !== null || this.isStatus) ?? true);
  }

  /** True when it is on the screen, and has moved by a hundredth of its total since it was last drawn. */
  get hasLeapt(): boolean {
    const { count, total } = this.model;
    return this.isChosen && total !== null && Math.abs(count - this.#drawnCount) * 100 >= total;
  }

  /** The lines that `tail()` wants beneath the row on the screen. */
  get output(): readonly string[] {
    const { output, isClosed, state } = this.model;
    return output && (!isClosed || state === 'failed') ? output.lines.slice(-output.height) : NO_LINES;
  }

  /** The lines that go to the log with the row. */
  get finalOutput(): readonly string[] | undefined {
    const { state, output } = this.model;
    return state === 'failed' || state === 'stopped' ? output?.lines : undefined;
  }

  /** True for a step that the log has not mentioned yet. */
  get isUnannounced(): boolean {
    return this.model.options.isStep === true && !this.#hasLine;
  }

  /** True for a modern row that the log has not mentioned yet. The plain lines of other rows keep to their interval. */
  get canHeadFailure(): boolean {
    return !this.#hasLine && this.isModern;
  }

  get isModern(): boolean {
    return this.#compiled.isModern;
  }

  get #hasLine(): boolean {
    return this.lastLineAt !== Number.NEGATIVE_INFINITY;
  }

  get #compiled(): RowFormat {
    this.#format ??= new RowFormat(this.model.options);
    return this.#format;
  }

  findParent(): void {
    this.parent = this.model.parent?.observer as Row | undefined;
  }

  /** Once it has closed. A `succeed()` is the program's word that the failures inside were dealt with. */
  passFailuresUp(): void {
    const { state, stateDetail, reason, total, isComplete } = this.model;
    const { parent } = this;
    if (!parent) return;
    const isDone = state === 'done' && !stateDetail;
    const own = Number(state === 'failed' && this.isLeft);
    const failures = isDone && reason !== null ? 0 : Math.max(this.#failuresInside, own);
    parent.#failuresInside += failures;
    if (own > 0) parent.#noteFailedTry(this.model, failures);
    else if (isDone && (total === null || isComplete)) parent.#makeGood(this.#retriedWork);
  }

  #noteFailedTry(model: CounterModel<RowOptions>, failures: number): void {
    if (!this.model.options.sum || model.desc === '') return;
    this.#failedTries ??= new Map();
    const work = workOf(model);
    const earlier = this.#failedTries.get(work) ?? 0;
    if (earlier > 0 || this.#failedTries.size < MAX_FAILED_WORK) this.#failedTries.set(work, earlier + failures);
  }

  #makeGood(work: string | undefined): void {
    if (work === undefined) return;
    this.#failuresInside -= this.#failedTries?.get(work) ?? 0;
    this.#failedTries?.delete(work);
  }

  /** As a plain line. */
  render(now: number, viewport: Viewport): string {
    const { format, snapshot, depth } = this.liveAt(now);
    return format.render(snapshot, viewport, depth, this.#failuresInside);
  }

  renderOutput(now: number, viewport: Viewport): string[] {
    const { finalOutput } = this;
    if (finalOutput === undefined) return [];
    const { format, snapshot, depth } = this.liveAt(now);
    return format.renderOutput(finalOutput, snapshot, viewport, depth);
  }

  liveAt(now: number, output?: readonly string[]): LiveRow {
    const { model, depth } = this;
    const format = this.#compiled;
    const [snapshot, isTiming] = [model.snapshot(now), model.timing.stopwatch.isRunning];
    this.#drawnCount = snapshot.count;
    return { format, snapshot, depth, isTiming, output, failuresInside: this.#failuresInside };
  }

  /** As it would end if the process died now. */
  abandonedAt(now: number): LiveRow {
    const live = this.liveAt(now, this.finalOutput);
    if (this.model.isClosed) return live;
    const state = this.model.isComplete || this.isStatus ? 'done' : 'stopped';
    return { ...live, snapshot: { ...live.snapshot, state } };
  }

  counted(): void {
    tellCounted(this);
  }

  changed(_model: unknown, change: Change): void {
    if (change === 'fields') this.#format = undefined;
    this.listener.changed(this, change);
  }
}
