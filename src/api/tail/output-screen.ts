import { countCells, spliceCells } from './splice-cells.js';

/** The cursor can go back over this many rows, more than a meter takes. */
const SCREEN_ROWS = 100;
/** A longer line is cut, so that one without an end takes no more memory. */
const MAX_LINE = 1000;
const TAB_STOP = 8;

export interface OutputLine {
  readonly text: string;
  /** Grows with each write to any screen, so that the lines of several can be put in order. */
  readonly writtenAt: number;
}

const BLANK: OutputLine = { text: '', writtenAt: 0 };
let writes = 0;

const within = (value: number, most: number): number => Math.max(0, Math.min(value, most));
const cut = (text: string): string =>
  text.length > MAX_LINE ? `${text.slice(0, MAX_LINE).replace(/[\ud800-\udbff]$/, '')}...` : text;

/** What a terminal would show of one stream. It does not wrap. */
export class OutputScreen {
  readonly #readCapacity: () => number;
  /** The last rows with text that have left the screen at the top. */
  readonly #scrolled: OutputLine[] = [];
  #rows: OutputLine[] = [];
  #row = 0;
  /** Undefined at the end of the row's text, where most output goes, and need not be measured. */
  #column: number | undefined;
  #scrolls = 0;
  #saved = { row: 0, column: 0 };
  /** Set aside while a full-screen program runs. */
  #main: { rows: OutputLine[]; row: number; column: number } | undefined;

  constructor(readCapacity: () => number) {
    this.#readCapacity = readCapacity;
  }

  /** Those with text, from the top. While `isOpen`, the one that is being written counts as the newest. */
  lines(isOpen: boolean): OutputLine[] {
    const open = this.#scrolled.length + this.#row;
    let writtenAt = 0;
    return [...this.#scrolled, ...this.#rows].flatMap((line, index) => {
      const text = cut(line.text).trimEnd();
      if (text === '') return [];
      writtenAt = isOpen && index === open ? writes + 1 : Math.max(writtenAt, line.writtenAt);
      return { text, writtenAt };
    });
  }

  get row(): number {
    return this.#row;
  }

  set row(row: number) {
    this.#column = this.column;
    this.#row = within(row, SCREEN_ROWS - 1);
  }

  get column(): number {
    return this.#column ?? countCells(this.#text);
  }

  set column(column: number) {
    this.#column = within(column, MAX_LINE + 1);
  }

  print(whole: string): void {
    const text = whole.slice(0, MAX_LINE + 1);
    const column = this.#column;
    if (column === undefined || (column === 0 && this.#text === '')) {
      this.#column = undefined;
      if (this.#text.length <= MAX_LINE) this.#text += text;
    } else {
      const count = countCells(text);
      this.#text = spliceCells(this.#text, column, count, text);
      this.column = column + count;
    }
  }

  tab(): void {
    this.column += TAB_STOP - (this.column % TAB_STOP);
  }

  feedLine(column: number): void {
    this.#column = column;
    if (this.#row < SCREEN_ROWS - 1) {
      this.#row++;
      return;
    }
    const top = this.#rows.shift();
    if (this.#main) return;
    this.#scrolls++;
    if (top?.text.trim() && this.#scrolled.push(top) > this.#readCapacity()) this.#scrolled.shift();
  }

  /** The cursor keeps to its line when that scrolls, as on a screen with room to spare. */
  saveCursor(): void {
    this.#saved = { row: this.#scrolls + this.#row, column: this.column };
  }

  restoreCursor(): void {
    this.row = this.#saved.row - this.#scrolls;
    this.column = this.#saved.column;
  }

  /** `part` is 0 from the cursor on, 1 up to the cursor, and 2 for all. */
  eraseLine(part: number): void {
    const { column } = this;
    if (part === 0) this.#splice(column, Number.POSITIVE_INFINITY, '');
    else if (part === 1) this.#splice(0, column + 1, ' '.repeat(column + 1));
    else if (part === 2) this.#splice(0, Number.POSITIVE_INFINITY, '');
  }

  /** The same parts, and 3 for what has scrolled off. */
  eraseScreen(part: number): void {
    this.eraseLine(part);
    if (part === 0 || part === 2) this.#rows.splice(this.#row + 1);
    if (part === 1 || part === 2) this.#rows.fill(BLANK, 0, this.#row);
    if (part === 3) this.#scrolled.length = 0;
  }

  eraseCells(count: number): void {
    const spaces = ' '.repeat(Math.min(count, MAX_LINE));
    this.#splice(this.column, spaces.length, spaces);
  }

  deleteCells(count: number): void {
    this.#splice(this.column, count, '');
  }

  insertRows(count: number): void {
    this.#rows.splice(this.#row, 0, ...Array<OutputLine>(Math.min(count, SCREEN_ROWS)).fill(BLANK));
    this.#rows.splice(SCREEN_ROWS);
    this.#column = 0;
  }

  deleteRows(count: number): void {
    this.#rows.splice(this.#row, count);
    this.#column = 0;
  }

  reset(): void {
    this.#rows = [];
    this.#row = 0;
    this.#column = 0;
  }

  useOtherScreen(isOther: boolean): void {
    const main = this.#main;
    if (isOther && !main) {
      this.#column = this.column;
      this.#main = { rows: this.#rows, row: this.#row, column: this.#column };
      this.#rows = [];
    } else if (!isOther && main) {
      [this.#rows, this.#row, this.#column] = [main.rows, main.row, main.column];
      this.#main = undefined;
    }
  }

  get #text(): string {
    return this.#rows[this.#row]?.text ?? '';
  }

  set #text(text: string) {
    while (this.#rows.length < this.#row) this.#rows.push(BLANK);
    // Text that combines takes no cells, so the cursor's limit is none for it.
    this.#rows[this.#row] = { text: text.slice(0, 4 * MAX_LINE), writtenAt: ++writes };
  }

  /** Changes cells, and leaves the cursor where it is. */
  #splice(start: number, count: number, text: string): void {
    this.#column = this.column;
    this.#text = spliceCells(this.#text, start, count, text).replace(/(?<! ) +$/, '');
  }
}
