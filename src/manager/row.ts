import type { Task } from '../api/backend.js';
import type { Change, Observer } from '../counter/tally.js';
import { RowFormat } from '../format/row-format.js';
import type { Surface } from '../format/scene.js';

export interface RowListener {
  counted(row: Row): void;
  changed(row: Row, change: Change): void;
}

// The optimizer cannot see through a Proxy. Left to itself it inlines the whole of drawing into users' hot loops,
// which makes every update up to three times slower.
const tellCounted = new Proxy((listener: RowListener, row: Row): void => listener.counted(row), {});

/** What a manager keeps for one task. */
export class Row implements Observer {
  readonly task: Task;
  readonly #listener: RowListener;
  parent: Row | undefined;
  readonly showsAt: number;
  activeAt: number;
  /** When the next plain line may be written. */
  lineAt = 0;
  lastLineAt: number = Number.NEGATIVE_INFINITY;
  /** The last plain line of a status row. */
  line: string | undefined;
  /** The fixed row that this one holds. */
  slot: number | undefined;
  isOnBoard = false;
  /** True when the last frame showed it. */
  isChosen = false;
  #format: RowFormat | undefined;

  constructor(task: Task, listener: RowListener, now: number) {
    this.task = task;
    this.#listener = listener;
    this.findParent();
    this.showsAt = Math.max(now + (task.options.delayMs ?? 0), this.parent?.showsAt ?? now);
    this.activeAt = now;
  }

  get isStatus(): boolean {
    return this.task.options.status !== undefined;
  }

  get isLeft(): boolean {
    const { options, parent } = this.task;
    return options.leave ?? (parent === undefined && !options.position);
  }

  /** The nearest ancestor that has a row. */
  get shownParent(): Row | undefined {
    let row = this.parent;
    while (row && !row.isOnBoard) row = row.parent;
    return row;
  }

  get depth(): number {
    let depth = 0;
    for (let row = this.shownParent; row; row = row.shownParent) depth++;
    return depth;
  }

  get isAnimated(): boolean {
    const { total, state } = this.task;
    return state === 'running' && (this.#format?.isAnimated(total !== null || this.isStatus) ?? true);
  }

  findParent(): void {
    this.parent = this.task.parent?.observer as Row | undefined;
  }

  render(now: number, surface: Surface, labelWidth: number, isAbandoned = false): string {
    this.#format ??= new RowFormat(this.task.options);
    let snapshot = this.task.snapshot(now);
    if (isAbandoned && !this.task.isClosed) {
      snapshot = { ...snapshot, state: this.task.isComplete || this.isStatus ? 'done' : 'stopped' };
    }
    return this.#format.render(snapshot, surface, this.depth, labelWidth);
  }

  counted(): void {
    tellCounted(this.#listener, this);
  }

  changed(_task: unknown, change: Change): void {
    if (change === 'fields') this.#format = undefined;
    this.#listener.changed(this, change);
  }
}
