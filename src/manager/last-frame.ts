import { advanceRows, joinRows, type MovingRows } from '../format/values/motion.js';
import type { Size } from '../terminal/size.js';
import type { FramePart } from './copy-contract.js';

/** Figures such as the time left, and the rows that the helper process holds, must stay under a second old. */
const MAX_AGE_MS = 800;

/** A frame that was drawn. While nothing else changes, moving its spinners on costs far less than laying out another. */
export class LastFrame {
  readonly taskbar: string;
  readonly madeAt: number;
  readonly #parts: readonly FramePart[];
  readonly #size: Size;
  #joined: MovingRows | undefined;

  constructor(parts: readonly FramePart[], taskbar: string, size: Size, now: number) {
    this.#parts = parts;
    this.taskbar = taskbar;
    this.#size = size;
    this.madeAt = now;
  }

  /** Undefined when they need a new layout, as after a resize or for a clock that has grown by a digit. */
  rowsAt(now: number, size: Size): string[] | undefined {
    if (now - this.madeAt >= MAX_AGE_MS || size !== this.#size) return undefined;
    this.#joined ??= joinRows(this.#parts);
    const before = this.#joined.rows;
    const rows = advanceRows(this.#joined, now - this.madeAt);
    return rows.every((row, index) => row.length === before[index]?.length) ? rows : undefined;
  }
}
