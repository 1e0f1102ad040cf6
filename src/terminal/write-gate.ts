// The one place that says whether others leave the terminal free for a frame. The main thread and the drawing thread
// both ask it. A child's output cannot be watched, so any frame may cut one of its characters or paint over its screen.

import { OwnDescendants } from '../support/process-tree.js';
import { PATIENCE_MS } from '../support/write-fully.js';
import { hasTerminal, isPager, isSilent } from './descendants.js';
import { isInBackground } from './job-control.js';

/**
 * `moving`: any frame. `still`: this one, with nothing in it that would go stale. `away`: this one, with no rows.
 * `none`: not this one. `background`: another job has the terminal, and rows have no place on it.
 */
export type Permit = 'moving' | 'still' | 'away' | 'none' | 'background';

/** What the main thread knows of the children. It is plain data, so that the drawing thread can go on from it. */
export interface KnownChildren {
  /** How many that it started with the terminal as their stdout are still there. */
  readonly holding: number;
  /** The ids of the helper process and of those that report to us. Their descendants are judged by themselves. */
  trusted: readonly number[];
  /** True while one of `holding` has yet to start. */
  readonly isStarting?: boolean;
}

export type Holder = 'nobody' | 'silent child' | 'child' | 'pager';

interface Found {
  readonly holder: Holder;
  /** How many descendants there are. */
  readonly count: number;
  readonly at: number;
  readonly known: KnownChildren;
}

/** Looking at a process costs a fiftieth of this, so many children are looked at less often. */
const REST_PER_PROCESS_MS = 15;

export class WriteGate {
  /** Who had the terminal when it was last asked. */
  holder: Holder = 'nobody';
  readonly #device: number | undefined;
  readonly #descendants = new OwnDescendants();
  #found: Found | undefined;

  constructor(device: number | undefined) {
    this.#device = device;
  }

  /**
   * While a child has the terminal, a frame must carry news, or be the one that stops the spinners before it writes.
   * Inline rows are in the way of its next lines, and margins in that of a pager's, so those go even after that.
   */
  ask(hasNews: boolean, isInline: boolean, known: KnownChildren, now: number): Permit {
    if (isInBackground(this.#device)) return 'background';
    const before = this.holder;
    const holder = this.#findHolder(hasNews, known, now);
    this.holder = holder;
    if (holder === 'nobody') return 'moving';
    // SIGWINCH would have it draw its first page again, but `less -F` then waits for a key where it would have ended.
    if (holder === 'pager') return before === 'pager' ? 'none' : 'away';
    const isFirst = before === 'nobody' && (holder === 'silent child' || isInline);
    if (!hasNews && !isFirst && before !== 'pager') return 'none';
    return isInline ? 'away' : 'still';
  }

  #findHolder(hasNews: boolean, known: KnownChildren, now: number): Holder {
    // A frame with news is written either way, and only its look depends on the answer.
    const restMs = hasNews ? PATIENCE_MS : (this.#found?.count ?? 0) * REST_PER_PROCESS_MS;
    if (this.#found?.known !== known || now >= this.#found.at + restMs) this.#found = this.#search(known, now);
    const { holder } = this.#found;
    if (holder !== 'pager' && known.holding > Number(known.isStarting ?? false)) return 'child';
    return holder === 'nobody' && known.isStarting ? 'silent child' : holder;
  }

  #search(known: KnownChildren, at: number): Found {
    const device = this.#device ?? 0;
    const all = device ? this.#descendants.list() : [];
    const holders = all.filter((id) => !known.trusted.includes(id) && hasTerminal(id, device));
    let holder: Holder = 'nobody';
    if (holders.some((id) => isPager(id, device))) holder = 'pager';
    else if (holders.length > 0) holder = holders.every(isSilent) ? 'silent child' : 'child';
    return { holder, count: all.length, at, known };
  }
}
