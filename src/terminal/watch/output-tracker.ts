import { cellWidth } from '../../text/cells.js';
import { AUTOWRAP_ON, PLAIN_STYLE, toColumn } from '../escapes.js';
import { Cursor } from './cursor.js';
import type { ProgramState } from './program-state.js';
import { CONTROL, hasCommand } from './splitter.js';

const STYLE_CODE = /\x1b\[[\d;:]*m/g;
/** Moving up and hiding the cursor are what spinners, prompts and task lists do before they draw. */
const REDRAW_SIGN = /\x1b\[(?:\d*[AF]|\?25l)/;
const SHOW_CURSOR = '\x1b[?25h';
const MAX_STYLED_LENGTH = 4096;

/** Modes that would garble a row, each with the sequence that ends it: inserting, line drawing, an open link. */
const MODES: readonly (readonly [sets: RegExp, off: string, isOff: RegExp])[] = [
  [/^\x1b\[4[hl]/, '\x1b[4l', /l$/],
  [/^\x1b\(/, '\x1b(B', /B$/],
  [/^[\x0e\x0f]/, '\x0f', /\x0f/],
  [/^\x1b\]8;/, '\x1b]8;;\x07', /^\x1b\]8;[^;]*;[\x07\x1b]/],
];

/** Reads the program's output as a terminal would, as far as frames need it. */
export class OutputTracker {
  readonly cursor: Cursor = new Cursor();
  /** True between the program's saving of the cursor and its restoring. A terminal has one place for that. */
  isCursorSaved = false;
  /** The sequences that set modes, by the sequences that end them. */
  readonly #modes = new Map<string, string>();
  /** The latest text that had colour codes. They are picked out only when they are needed. */
  #styled = '';
  #stylesSinceCharacter = '';
  #expectsRedraw = false;

  /** `text` holds only whole characters and sequences. */
  read(text: string): void {
    const { cursor } = this;
    const isText = !hasCommand(text);
    if (text.includes('\x1b')) this.#keepStyles(text);
    if (!isText && REDRAW_SIGN.test(text)) this.#expectsRedraw = true;
    const lineStart = text.endsWith('\n') ? text.length : text.lastIndexOf('\n') + 1;
    if (lineStart > 0 && !this.#expectsRedraw) {
      // Ordinary lines: nothing before the last of them is drawn again, and plain ones need not even be read.
      if (!isText || cursor.rowsBelow > 0) this.#interpret(text.slice(0, lineStart));
      else this.#newLine();
      cursor.endBlock();
      if (lineStart < text.length) this.#interpret(text.slice(lineStart));
    } else this.#interpret(text);
    if (lineStart > 0) this.#expectsRedraw = false;
    if (cursor.isTopUnknown && text.includes(SHOW_CURSOR) && !REDRAW_SIGN.test(text)) cursor.endBlock();
  }

  /** True if `text`, written next, would be whole lines of a log and no part of a redrawn block. */
  isLogLine(text: string): boolean {
    return this.cursor.column === 0 && !this.#expectsRedraw && text.endsWith('\n') && !hasCommand(text);
  }

  /** `freeRows` is the height that the bars leave. */
  state(freeRows: number): ProgramState {
    const { cursor } = this;
    // This can run after each of the program's writes.
    const hasModes = this.#modes.size > 0;
    return {
      rowsAbove: cursor.rowsAbove,
      rowsBelow: Math.max(0, Math.min(cursor.rowsBelow, freeRows - 1)),
      isAtEndOfText: !cursor.hasTextAhead && cursor.column < cursor.width,
      modesOff: hasModes ? [...this.#modes.keys()].join('') : '',
      modesOn: (hasModes ? [...this.#modes.values()].join('') : '') + (cursor.wraps ? AUTOWRAP_ON : ''),
      resumeWrap: cursor.isWrapPending ? this.#lastCharacterAgain() : '',
    };
  }

  #lastCharacterAgain(): string {
    const { width, lastCharacter } = this.cursor;
    const later = this.#stylesSinceCharacter;
    const all = later && (this.#styled.match(STYLE_CODE)?.join('') ?? '');
    const earlier = later && PLAIN_STYLE + all.slice(0, -later.length);
    return toColumn(width - cellWidth(lastCharacter)) + earlier + lastCharacter + later;
  }

  #keepStyles(text: string): void {
    this.#styled += text;
    if (this.#styled.length > 4 * MAX_STYLED_LENGTH) this.#styled = this.#styled.slice(-MAX_STYLED_LENGTH);
  }

  #interpret(text: string): void {
    let from = 0;
    for (const match of text.matchAll(CONTROL)) {
      this.#print(text.slice(from, match.index));
      from = match.index + match[0].length;
      if (match[2] === undefined) this.#control(match[0]);
      else this.#command(match[0], match[1] as string, match[2]);
    }
    this.#print(text.slice(from));
  }

  #print(text: string): void {
    if (text === '') return;
    this.cursor.print(text);
    this.#stylesSinceCharacter = '';
  }

  #newLine(): void {
    this.cursor.down(1);
    this.cursor.toColumn(0);
  }

  #control(code: string): void {
    const { cursor } = this;
    if (code === '\n' || code === '\x1bE') this.#newLine();
    else if (code === '\r') cursor.toColumn(0);
    else if (code === '\b') cursor.moveBy(-1);
    else if (code === '\t') cursor.tab();
    else if (code === '\v' || code === '\f' || code === '\x1bD') cursor.down(1);
    else if (code === '\x1bM') cursor.up(1);
    else if (code === '\x1b7' || code === '\x1b8') this.#saveOrRestore(code === '\x1b7');
    else if (code === '\x1bc') {
      cursor.jump(0);
      cursor.wraps = true;
      this.#modes.clear();
    } else this.#setMode(code);
  }

  #command(sequence: string, parameters: string, name: string): void {
    const { cursor } = this;
    const [first = 0, second = 0] = parameters.split(';').map(Number);
    const amount = first || 1;
    if (name === 'm') this.#stylesSinceCharacter = (this.#stylesSinceCharacter + sequence).slice(-MAX_STYLED_LENGTH);
    else if (parameters.startsWith('?')) {
      if ('hl'.includes(name) && /[?;]7(;|$)/.test(parameters)) cursor.wraps = name === 'h';
    } else if (name === 'A' || name === 'F') cursor.up(amount);
    else if (name === 'B' || name === 'E') cursor.down(amount);
    else if (name === 'C' || name === 'D') cursor.moveBy(name === 'C' ? amount : -amount);
    else if (name === 'G' || name === '`') cursor.toColumn(amount - 1);
    else if (name === 'H' || name === 'f' || name === 'r') cursor.jump(name === 'r' ? 0 : second - 1);
    else if (name === 'J' || name === 'K') cursor.erase(first, name === 'J');
    else if (sequence === '\x1b[s' || sequence === '\x1b[u') this.#saveOrRestore(name === 's');
    else if ('@LMPXZbd'.includes(name)) cursor.toColumn(Number.NaN);
    else this.#setMode(sequence);
    if (name === 'E' || name === 'F') cursor.toColumn(0);
  }

  #saveOrRestore(isSaving: boolean): void {
    this.isCursorSaved = isSaving;
    if (!isSaving) this.cursor.jump(Number.NaN);
  }

  #setMode(sequence: string): void {
    for (const [sets, off, isOff] of MODES) {
      if (!sets.test(sequence)) continue;
      if (isOff.test(sequence)) this.#modes.delete(off);
      else this.#modes.set(off, sequence);
    }
  }
}
