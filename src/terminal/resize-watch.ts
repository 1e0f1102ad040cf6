import type { OutputStream } from '../support/safe-write.js';
import { cursorDriftsOnRewrap, settleMs } from './capabilities.js';
import { readProcessStat } from './process-stat.js';
import type { ProgramOutput } from './program-output.js';
import { readSize, type Size } from './size.js';

/** Output this close before we hear of a resize may have reached the terminal after it. */
const NOTICE_LAG_MS = 20;
/** After a gap this long we were stopped or blocked, and know nothing of what was written. */
const BLIND_GAP_MS = 750;
const CLOSE_WATCH_MS = 5;
const LOOSE_WATCH_MS = 250;
const CLOSE_WATCH_LASTS_MS = 1000;

export interface Resize {
  readonly before: Size;
  /** True when the cursor is known to have drifted with the rewrapped rows, and nothing has been written since. */
  readonly canUndoDrift: boolean;
}

/** Follows the terminal's size, and knows when a drag has come to rest. */
export class ResizeWatch {
  size: Size;
  settlesAt: number = Number.NEGATIVE_INFINITY;
  readonly #stream: OutputStream;
  readonly #output: ProgramOutput;
  readonly #drifts = cursorDriftsOnRewrap(process.env);
  #checkedAt = Number.NEGATIVE_INFINITY;
  #childFaults: number | undefined;

  constructor(stream: OutputStream, output: ProgramOutput) {
    this.#stream = stream;
    this.#output = output;
    this.size = readSize(stream);
    this.noteChildren();
  }

  check(now: number): Resize | undefined {
    const before = this.size;
    const checkedAt = this.#checkedAt;
    const size = readSize(this.#stream);
    this.#checkedAt = now;
    this.#output.look(now);
    if (size.columns === before.columns && size.lines === before.lines) return undefined;
    this.size = size;
    this.settlesAt = now + settleMs(process.env);
    const wasQuiet = this.#output.noticedAt < checkedAt - NOTICE_LAG_MS && now - checkedAt < BLIND_GAP_MS;
    return { before, canUndoDrift: this.#drifts && wasQuiet && !this.#output.mayBeUnseen && !this.noteChildren() };
  }

  /** True when a child process has ended since the last call. */
  noteChildren(): boolean {
    if (!this.#drifts) return false;
    const before = this.#childFaults;
    this.#childFaults = readProcessStat()?.childFaults;
    return before !== this.#childFaults;
  }

  /** While the program writes, only a close watch finds the quiet moments in which drift can be undone. */
  nextCheckMs(now: number): number {
    const isWriting = this.#drifts && now - this.#output.noticedAt < CLOSE_WATCH_LASTS_MS;
    if (now < this.settlesAt) return Math.min(this.settlesAt - now, 50);
    if (isWriting) return CLOSE_WATCH_MS;
    return this.#drifts ? LOOSE_WATCH_MS : Number.POSITIVE_INFINITY;
  }
}
