import { inTreeOrder } from '../rows/order.js';
import { choose, place } from './arrange.js';
import type { Row } from './row.js';

/** This many rows that did not fit, and were updated since the last frame, are considered for the next. */
const MAX_WOKEN = 64;
/** No screen has more rows, so a larger `position` option is ignored. */
const MAX_SLOT = 1000;

/** What can change from one frame to the next while nothing is counted. `spinners` includes the clocks. */
export type Movement = 'clocks' | 'spinners' | 'anything';

export interface Arrangement {
  readonly rows: readonly (Row | undefined)[];
  readonly hidden: number;
}

/** For each finished row, the outermost of the finished rows that it is shown among. */
function topsOf(finished: readonly Row[]): Map<Row, Row> {
  const tops = new Map<Row, Row>();
  // A parent ends after its children.
  for (const row of finished.toReversed()) tops.set(row, tops.get(row.shownParent as Row) ?? row);
  return tops;
}

/** The rows of one manager: those waiting out a delay, those running, and the finished ones not yet in the log. */
export class RowList {
  /** Every row whose model is open, in order of creation. */
  readonly open: Set<Row> = new Set();
  /** How many lines the last frame wanted beneath its rows. */
  linesBeneath = 0;
  readonly #delayed = new Set<Row>();
  readonly #rows = new Set<Row>();
  readonly #slots = new Map<number, Row>();
  readonly #woken = new Set<Row>();
  #finished: Row[] = [];
  #shown: ReadonlyMap<Row, number> = new Map();
  #revealsAt = Number.POSITIVE_INFINITY;
  #isCrowded = false;

  /** How many screen rows it takes to show every row. */
  get wanted(): number {
    let wanted = this.#rows.size;
    if (wanted < MAX_SLOT) for (const slot of this.#slots.keys()) wanted = Math.max(wanted, slot + 1);
    return wanted + this.linesBeneath;
  }

  get isEmpty(): boolean {
    return this.open.size === 0 && this.#finished.length === 0;
  }

  get hasFinished(): boolean {
    return this.#finished.length > 0;
  }

  get movement(): Movement {
    if (this.#delayed.size > 0) return 'anything';
    const animated = [...this.#shown.keys()].filter((row) => row.isAnimated);
    if (animated.length === 0) return 'clocks';
    return animated.every((row) => row.isModern) ? 'spinners' : 'anything';
  }

  /** The rows of the last frame, each with its depth. */
  get shown(): ReadonlyMap<Row, number> {
    return this.#shown;
  }

  add(row: Row, now: number): void {
    this.open.add(row);
    if (row.showsAt > now) {
      this.#delayed.add(row);
      this.#revealsAt = Math.min(this.#revealsAt, row.showsAt);
    } else this.#show(row);
  }

  wake(row: Row, now: number): void {
    row.activeAt = now;
    if (this.#isCrowded && this.#woken.size < MAX_WOKEN && !row.isChosen) this.#woken.add(row);
  }

  close(row: Row, now: number): void {
    const verdict = row.judge(row.showsAt <= now);
    row.model.verdict = verdict;
    if (row.untoldOutput.length > 0) row.model.output ??= { lines: row.untoldOutput, height: 1 };
    this.open.delete(row);
    // Trouble is shown under its true ancestors, however young they are.
    for (let step: Row | undefined = row; step && this.#delayed.delete(step); step = step.parent) {
      if (!verdict.isKept) break;
      this.#show(step);
    }
    // What the log has named gets a last line, though its row does not stay.
    const hasLastLine = verdict.isKept || (row.isListed && row.log.isNamed && row.standsAlone);
    if (hasLastLine && !row.model.options.isWithdrawn) this.#finished.push(row);
    else this.#remove(row);
  }

  reveal(now: number): void {
    if (now < this.#revealsAt) return;
    this.#revealsAt = Number.POSITIVE_INFINITY;
    for (const row of this.#delayed) {
      if (row.showsAt > now) this.#revealsAt = Math.min(this.#revealsAt, row.showsAt);
      else {
        this.#delayed.delete(row);
        this.#show(row);
      }
    }
  }

  /** Hands the finished rows that must go to `write`, the oldest ones if only some must, and forgets them. */
  retire(room: number, write: (inOrder: readonly Row[], asEnded: readonly Row[]) => void): void {
    const excess = this.open.size === 0 ? this.#finished.length : this.#rows.size - room;
    if (excess <= 0 || this.#finished.length === 0) return;
    const taken = this.#takeFinished(excess);
    const leaving = taken.length > 1 ? [...inTreeOrder(taken).keys()] : taken;
    const hasSlots = leaving.length < MAX_SLOT && leaving.some((row) => row.slot !== undefined);
    write(hasSlots ? place(leaving, 2 * MAX_SLOT).filter((row) => row !== undefined) : leaving, taken);
    for (const row of leaving) this.#remove(row);
  }

  arrange(room: number, now: number): Arrangement {
    this.#isCrowded = this.#rows.size > room;
    // With room for one row only, a bar is of more use than "… and 3 more".
    const barRoom = this.#isCrowded && room > 1 ? room - 1 : room;
    const chosen = this.#isCrowded ? choose(this.#candidates(barRoom), barRoom, now) : this.#rows;
    for (const row of this.#shown.keys()) row.isChosen = false;
    this.#shown = inTreeOrder(chosen);
    const ordered = [...this.#shown.keys()];
    for (const row of ordered) row.isChosen = true;
    this.#woken.clear();
    return { rows: place(ordered, barRoom), hidden: barRoom < room ? this.#rows.size - ordered.length : 0 };
  }

  /** The oldest, each with the finished rows that it is shown among, so that no child goes to the log above its parent. */
  #takeFinished(count: number): Row[] {
    const finished = this.#finished;
    this.#finished = [];
    if (count >= finished.length) return finished;
    const tops = topsOf(finished);
    const leaving = new Set(finished.slice(0, count).map((row) => tops.get(row)));
    this.#finished = finished.filter((row) => !leaving.has(tops.get(row)));
    return finished.filter((row) => leaving.has(tops.get(row)));
  }

  *#candidates(room: number): Generator<Row> {
    for (let slot = 0; slot < room && this.#slots.size > 0; slot++) {
      const row = this.#slots.get(slot);
      if (row) yield row;
    }
    yield* this.#shown.keys();
    yield* this.#woken;
    let left = room;
    for (const row of this.#rows) {
      if (left-- === 0) return;
      yield row;
    }
  }

  #show(row: Row): void {
    row.isListed = true;
    this.#rows.add(row);
    this.wake(row, row.activeAt);
    let slot = row.model.options.position ?? MAX_SLOT;
    while (this.#slots.has(slot)) slot++;
    if (slot >= MAX_SLOT) return;
    row.slot = slot;
    this.#slots.set(slot, row);
  }

  #remove(row: Row): void {
    row.isListed = false;
    this.#rows.delete(row);
    if (this.#isCrowded) this.#woken.delete(row);
    if (row.slot !== undefined) this.#slots.delete(row.slot);
  }
}
