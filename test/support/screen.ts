import { Unicode11Addon } from '@xterm/addon-unicode11';
import { Terminal } from '@xterm/headless';

function withoutBlankEnd(lines) {
  while (lines.at(-1) === '') lines.pop();
  return lines;
}

/** An emulated terminal, and what a person would read on it. */
export class Screen {
  hasHadMargins = false;

  constructor(columns, rows, options = {}) {
    this.xterm = new Terminal({
      cols: columns,
      rows,
      scrollback: 20_000,
      allowProposedApi: true,
      logLevel: 'off',
      ...options,
    });
    this.xterm.loadAddon(new Unicode11Addon());
    this.xterm.unicode.activeVersion = '11';
  }

  feed(data) {
    this.xterm._core.writeSync(data);
    this.hasHadMargins ||= this.reserved > 0;
  }

  #rows(from) {
    const buffer = this.xterm.buffer.active;
    return Array.from({ length: buffer.length - from }, (_, index) => buffer.getLine(from + index));
  }

  /** Every row of the screen, blank ones too. */
  get rows() {
    return this.#rows(this.xterm.buffer.active.baseY).map((row) => row.translateToString(true).trimEnd());
  }

  /** Scrollback and screen, with wrapped lines joined and no blank rows at the end. */
  get lines() {
    const lines = [];
    for (const row of this.#rows(0))
      lines.push((row.isWrapped ? (lines.pop() ?? '') : '') + row.translateToString(true));
    return withoutBlankEnd(lines.map((line) => line.trimEnd()));
  }

  get text() {
    return this.lines.join('\n');
  }

  /** What on the screen has a red background, blank cells too. */
  get redText() {
    const { rows, cols } = this.xterm;
    const cells = Array.from({ length: rows * cols }, (_, index) => this.cell(Math.floor(index / cols), index % cols));
    const red = cells.filter((cell) => cell.isBgPalette() && cell.getBgColor() === 1 && cell.getWidth() > 0);
    return red.map((cell) => cell.getChars() || ' ').join('');
  }

  get cursor() {
    const { cursorX, cursorY } = this.xterm.buffer.active;
    return { column: cursorX, row: cursorY };
  }

  /** The rows at the bottom that do not scroll. */
  get reserved() {
    const { scrollTop, scrollBottom } = this.xterm._core.buffer;
    return scrollTop + this.xterm.rows - 1 - scrollBottom;
  }

  get isSane() {
    return this.reserved === 0 && this.xterm.modes.wraparoundMode && !this.xterm.modes.synchronizedOutputMode;
  }

  cell(row, column) {
    const buffer = this.xterm.buffer.active;
    return buffer.getLine(buffer.baseY + row).getCell(column);
  }
}
