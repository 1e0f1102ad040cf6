// The one place that says whether others leave the terminal free for a frame. The main thread and the drawing thread
// both ask it. A child's output cannot be watched, so any frame may cut one of its characters or paint over its screen.

import { OwnDescendants } from '../support/process-tree.js';
import { PATIENCE_MS } from '../support/write-fully.js';
import { hasTerminal, isSilent } from './descendants.js';
import { isInBackground } from './job-control.js';

/**
 * `moving`: any frame. `still`: this one, with nothing in it that would go stale. `none`: not this one.
 * `background`: another job has the terminal, and rows have no place on it.
 */
export type Permit = 'moving' | 'still' | 'none' | 'background';

/** What the main thread knows of the children. It is plain data, so that the drawing thread can go on from it. */
export interface KnownChildren {
  /** How many that it started with the terminal as their stdout are still there. */
  readonly holding: number;
  /** The ids of the helper process and of those that report to us. Their descendants are judged by themselves. */
  readonly trusted: readonly number[];
  /** True while one of `holding` has yet to start. */
  readonly isStarting?: boolean;
}

type Holder = 'nobody' | 'silent child' | 'child';

/** Looking at a process costs a fiftieth of this, so many children are looked at less often. */
const REST_PER_PROCESS_MS = 15;

export class WriteGate {
  /** True if a child had the terminal when it was last asked. */
  isHeld = false;
  readonly #device: number | undefined;
  readonly #descendants = new OwnDescendants();
  #found:
    | { readonly holder: Holder; readonly at: number; readonly count: number; readonly known: KnownChildren }
    | undefined;

  constructor(device: number | undefined) {
    this.#device = device;
  }

  /**
   * While a child has the terminal, a frame must carry news, or be the one that stops the spinners before it writes.
   * Inline rows are in the way of its next lines, so they come down even after that.
   */
  ask(hasNews: boolean, isInline: boolean, known: KnownChildren, now: number): Permit {
    if (isInBackground(this.#device)) return 'background';
    const holder = this.#holder(hasNews, known, now);
    const wasHeld = this.isHeld;
    this.isHeld = holder !== 'nobody';
    if (!this.isHeld) return 'moving';
    return hasNews || ((holder === 'silent child' || isInline) && !wasHeld) ? 'still' : 'none';
  }

  #holder(hasNews: boolean, known: KnownChildren, now: number): Holder {
    if (known.holding > Number(known.isStarting ?? false)) return 'child';
    // A frame with news is written either way, and only its look depends on the answer.
    const restMs = hasNews ? PATIENCE_MS : (this.#found?.count ?? 0) * REST_PER_PROCESS_MS;
    if (this.#found?.known !== known || now >= this.#found.at + restMs)
      this.#found = { ...this.#search(known), at: now, known };
    const { holder } = this.#found;
    return holder === 'nobody' && known.isStarting ? 'silent child' : holder;
  }

  #search({ trusted }: KnownChildren): { holder: Holder; count: number } {
    const device = this.#device;
    const all = device ? this.#descendants.list() : [];
    const holders = all.filter((id) => !trusted.includes(id) && hasTerminal(id, device as number));
    const holder = holders.length === 0 ? 'nobody' : holders.every(isSilent) ? 'silent child' : 'child';
    return { holder, count: all.length };
  }
}
