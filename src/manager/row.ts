import type { RowOptions } from '../api/counter-sink.js';
import type { CounterModel, Observer } from '../counter/counter-model.js';
import type { Change } from '../counter/model-types.js';
import type { Viewport } from '../format/draw/viewport.js';
import type { RowView } from '../format/draw-rows.js';
import { RowFormat } from '../format/row-format.js';
import { postfixText } from '../format/values/postfix.js';
import { pathOf, pathText } from '../rows/path.js';
import { RowNode } from '../rows/row-node.js';
import { outOfLine } from '../support/out-of-line.js';
import { LogState } from './log-state.js';

export interface RowListener {
  counted(row: Row): void;
  changed(row: Row, change: Change): void;
}

const tellCounted = outOfLine((row: Row) => row.listener.counted(row));

/** A line names at most this many rows: its own, and its nearest ancestors. */
export const PATH_LABELS = 12;

const parentRowOf = (model: CounterModel<RowOptions>): Row | undefined => model.parent?.observer as Row | undefined;

/** A row of the tree, with what a manager needs to show it. */
export class Row extends RowNode<CounterModel<RowOptions>> implements Observer {
  readonly listener: RowListener;
  readonly showsAt: number;
  readonly log: LogState = new LogState();
  activeAt: number;
  /** The screen row that the `position` option reserved for this one. */
  slot: number | undefined;
  isListed = false;
  /** True when the last frame showed it. */
  isChosen = false;
  #format: RowFormat | undefined;
  #drawnCount = 0;

  constructor(model: CounterModel<RowOptions>, listener: RowListener, now: number) {
    super(model, parentRowOf(model));
    this.listener = listener;
    this.showsAt = Math.max(now + (model.options.delayMs ?? 0), this.parent?.showsAt ?? now);
    this.activeAt = now;
  }

  get isStatus(): boolean {
    return this.model.options.status !== undefined;
  }

  get rank(): number | undefined {
    return this.parent ? undefined : this.model.options.rank;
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
  get output(): readonly string[] | undefined {
    const { output, isClosed, state } = this.model;
    return !isClosed || state === 'failed' ? output?.lines.slice(-output.height) : undefined;
  }

  /** The lines that go to the log with the row, unless it ends well. */
  get finalOutput(): readonly string[] | undefined {
    return this.model.state === 'done' ? undefined : this.model.output?.lines;
  }

  /** True for a step that the log has not mentioned yet. */
  get isUnannounced(): boolean {
    return this.model.options.isStep === true && !this.log.isNamed;
  }

  get isModern(): boolean {
    return this.#compiled.isModern;
  }

  /** True when a line of its own in the log gives its path, where a classic row has an indent. */
  get standsAlone(): boolean {
    return this.isModern || (this.model.options.isStep === true && !this.#compiled.isClassic);
  }

  get #compiled(): RowFormat {
    this.#format ??= new RowFormat(this.model.options);
    return this.#format;
  }

  findParent(): void {
    this.parent = parentRowOf(this.model) as this | undefined;
  }

  /** All that it shows, apart from what time alone changes. */
  newsAt(now: number): string {
    const { desc, count, total, postfix } = this.model.snapshot(now);
    return `${count} ${total} ${desc} ${postfixText(postfix)}`;
  }

  viewAt(now: number, depth: number, output: readonly string[] | undefined): RowView {
    const { model, moreFailures } = this;
    const taken = model.snapshot(now);
    const snapshot = moreFailures > 0 ? { ...taken, moreFailures } : taken;
    this.#drawnCount = snapshot.count;
    return { format: this.#compiled, snapshot, depth, isTiming: model.timing.stopwatch.isRunning, output };
  }

  /** With its path for a label, for a line that has no parent's row above it. */
  aloneAt(now: number, { isUnicode }: Viewport, output: readonly string[] | undefined): RowView {
    const view = this.viewAt(now, 0, output);
    const labels = pathOf(this, PATH_LABELS + 1);
    const isAscii = this.model.options.ascii === true || !isUnicode;
    if (labels.length > PATH_LABELS) labels[0] = isAscii ? '...' : '…';
    return { ...view, snapshot: { ...view.snapshot, desc: pathText(labels, isAscii), endedPath: undefined } };
  }

  /** As it would end if the process died now. */
  abandonedAt(now: number, depth: number): RowView {
    const view = this.viewAt(now, depth, this.finalOutput);
    return this.model.isClosed ? view : { ...view, snapshot: { ...view.snapshot, state: this.model.abandonedState } };
  }

  counted(): void {
    tellCounted(this);
  }

  changed(_model: unknown, change: Change): void {
    if (change === 'fields') this.#format = undefined;
    this.listener.changed(this, change);
  }
}
