import { cellWidth, isSimple } from '../../text/cells.js';

/** Terminals disagree on how far these move the cursor: joiners, selectors, skin tones, flags and spacing marks. */
const DISPUTED = /[\u200d\ufe0f\u{1f3fb}-\u{1f3ff}\u{1f1e6}-\u{1f1ff}\p{Mc}]/u;
const TAB_STOP = 8;

/** Where the program's output has left the cursor, in relation to its own text. */
export class Cursor {
  width = 0;
  /** From 0, and equal to the width while a wrap is pending. NaN when it is not known. */
  column = 0;
  /** True while the column rests on the guess that the watch began at the start of a line. */
  isGuessed = false;
  rowsAbove = 0;
  rowsBelow = 0;
  /** True in a prompt or a redrawn block whose first rows were not seen, so that `rowsAbove` may fall short. */
  isTopUnknown = false;
  /** True unless the cursor's row is known to be empty. */
  isRowUsed = true;
  hasTextAhead = false;
  wraps = true;
  lastCharacter = '';

  get isWrapPending(): boolean {
    return this.column === this.width && this.wraps && this.lastCharacter !== '';
  }

  print(text: string): void {
    this.isRowUsed = true;
    if (isSimple(text)) {
      this.#advance(text.length, 1);
      this.lastCharacter = text.slice(-1);
      return;
    }
    for (const character of text) {
      const cells = cellWidth(character);
      if (cells > 0) this.#advance(cells, cells);
      this.lastCharacter = cells > 0 ? character : this.lastCharacter.slice(0, 8) + character;
    }
    if (DISPUTED.test(text)) this.column = Number.NaN;
  }

  toColumn(column: number): void {
    this.column = Math.max(0, Math.min(column, this.width - 1));
    this.isGuessed = false;
    this.hasTextAhead = this.isRowUsed;
  }

  /** Terminals disagree on where a move from a pending wrap ends. */
  moveBy(cells: number): void {
    const { column, isGuessed } = this;
    this.toColumn(column === this.width ? Number.NaN : column + cells);
    this.isGuessed = isGuessed;
  }

  tab(): void {
    const { hasTextAhead } = this;
    this.moveBy(TAB_STOP - (this.column % TAB_STOP));
    this.hasTextAhead = hasTextAhead;
  }

  up(rows: number): void {
    this.rowsBelow += this.rowsBelow === 0 && !this.isRowUsed ? rows - 1 : rows;
    this.isTopUnknown ||= rows > this.rowsAbove;
    this.rowsAbove = Math.max(0, this.rowsAbove - rows);
    this.#enterRow(true);
  }

  down(rows: number): void {
    this.#enterRow(rows <= this.rowsBelow);
    this.rowsBelow = Math.max(0, this.rowsBelow - rows);
    this.rowsAbove += rows;
  }

  /** Nothing above the cursor's row will be drawn again. */
  endBlock(): void {
    this.rowsAbove = 0;
    this.isTopUnknown = false;
  }

  /** For a jump to a row whose distance from this one is not known. */
  jump(column: number): void {
    this.endBlock();
    this.rowsBelow = 0;
    this.isRowUsed = true;
    this.toColumn(column);
  }

  /** `mode` is that of the erasing sequence: 0 from the cursor on, 1 up to it, 2 all. */
  erase(mode: number, isScreen: boolean): void {
    if (this.column === this.width) this.column = Number.NaN;
    if (mode !== 0 && mode !== 2) return;
    this.hasTextAhead = false;
    if (mode === 2 || this.column === 0) this.isRowUsed = false;
    if (isScreen) this.rowsBelow = 0;
  }

  /** Some terminals rewrap a line that no longer fits, and some cut it. */
  resize(width: number): void {
    if (width === this.width) return;
    if (this.column > 0 && (this.rowsAbove > 0 || this.column >= Math.min(width, this.width))) this.column = Number.NaN;
    this.width = width;
  }

  #enterRow(isUsed: boolean): void {
    this.column = Math.min(this.column, this.width - 1);
    this.isRowUsed = isUsed;
    this.hasTextAhead = isUsed;
  }

  /** A character of two cells that finds only one goes to the next row whole. */
  #advance(cells: number, cellsEach: number): void {
    const { width } = this;
    const end = (this.column + cellsEach > width ? width : this.column) + cells;
    if (end > width && this.wraps && width > 0) {
      this.down(Math.floor((end - 1) / width));
      this.isRowUsed = true;
      this.column = ((end - 1) % width) + 1;
    } else this.column = Math.min(end, width);
  }
}
