/** A column narrows only after this long, so that the table does not jump as figures change and rows come and go. */
const HOLD_MS = 5000;

/** Gives the width that a column has, from its name and the width that it needs now. */
export type Hold = (column: string, needed: number) => number;

export const NO_HOLD: Hold = (_column, needed) => needed;

/** The widths of columns from one frame to the next. */
export class HeldWidths {
  readonly #held = new Map<string, { width: number; neededAt: number }>();

  /** For one frame. */
  at(now: number): Hold {
    for (const [column, { neededAt }] of this.#held) if (now - neededAt >= HOLD_MS) this.#held.delete(column);
    return (column, needed) => {
      const width = this.peek(column, needed);
      if (width === needed) this.#held.set(column, { width, neededAt: now });
      return width;
    };
  }

  /** For lines that should match the last frame, and leave the next as it is. */
  readonly peek: Hold = (column, needed) => Math.max(needed, this.#held.get(column)?.width ?? 0);

  clear(): void {
    this.#held.clear();
  }
}
