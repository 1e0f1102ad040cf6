import type { Task } from '../api/backend.js';
import type { Change, Observer } from '../counter/tally.js';
import { RowFormat } from '../format/row-format.js';
import type { Surface } from '../format/scene.js';

export interface RowListener {
  counted(row: Row): void;
  changed(row: Row, change: Change): void;
}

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
    const inherited = task.parent && !task.isGuest ? this.parent?.showsAt : undefined;
    this.showsAt = Math.max(now + (task.options.delayMs ?? 0), inherited ?? now);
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

  findParent(): void {
    this.parent = this.task.parent?.observer as Row | undefined;
  }

  render(now: number, surface: Surface, labelWidth: number): string {
    this.#format ??= new RowFormat(this.task.options);
    return this.#format.render(this.task.snapshot(now), surface, this.depth, labelWidth);
  }

  counted(): void {
    this.#listener.counted(this);
  }

  changed(_task: unknown, change: Change): void {
    if (change === 'fields') this.#format = undefined;
    this.#listener.changed(this, change);
  }
}
