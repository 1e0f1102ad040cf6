import {
  aBoolean,
  aFunction,
  aString,
  check,
  checkOptions,
  isRecord,
  isThenable,
  type Rules,
  rule,
} from '../support/checks.js';
import { toPlainText } from '../support/control-characters.js';
import { aStream, type OutputStream, safeWrite } from '../support/safe-write.js';
import { standardStream } from '../support/standard-streams.js';
import { detectColorDepth } from '../terminal/capabilities.js';
import { readSize } from '../terminal/size.js';
import { cellWidth, pad, repeatToWidth } from '../text/cells.js';
import { applyStyle, STYLE_RULES, type Styled, type Text, type TextStyle } from './styled.js';

/** The options of `new Writer()`. */
export interface WriterOptions {
  /** Default `process.stdout`. */
  stream?: OutputStream;
  /** Starts every line. */
  prefix?: string;
  /** One level of indentation. Default: two spaces. */
  indent?: string;
  /** False lets control characters through. Default true. */
  escape?: boolean;
}

interface BlockStyle extends TextStyle {
  /** Indents by one more level. */
  indent?: boolean;
}

const WRITER_RULES: Rules<WriterOptions> = { stream: aStream, prefix: aString, indent: aString, escape: aBoolean };
const anArray = rule('an array', Array.isArray);
const aPadding = rule(
  'a whole number from 0 to 100',
  (value) => Number.isInteger(value) && Number(value) >= 0 && Number(value) <= 100,
);
const DEFAULT_WIDTH = 80;

/** Spells out every control character, so that text from outside is shown and not obeyed. */
export function escapeText(text: string): string {
  check('the text to escape', text, aString);
  return toPlainText(text);
}

/** Writes lines, for the text above the bars. */
export class Writer {
  readonly #options: Required<WriterOptions>;
  readonly #blocks = new Set<BlockStyle>();
  #level = 0;
  #isLineOpen = false;

  constructor(options?: WriterOptions) {
    const { stream = standardStream(1), ...rest } = checkOptions('writer', options, WRITER_RULES);
    this.#options = { stream, prefix: '', indent: '  ', escape: true, ...rest };
  }

  /** The cells left on a line after the prefix and the indentation. */
  get width(): number {
    const columns = readSize(this.#options.stream).columns || Math.floor(Number(process.env.COLUMNS)) || DEFAULT_WIDTH;
    return Math.max(0, Math.min(columns, 10_000) - cellWidth(this.#lead));
  }

  /** Writes the pieces, joined with nothing between them, and ends the line. */
  line(...pieces: readonly Text[]): void {
    this.#write(`${this.#join(pieces)}\n`);
  }

  /** Writes part of a line, which `line()` ends. */
  write(...pieces: readonly Text[]): void {
    this.#write(this.#join(pieces));
  }

  /** Styles or indents what is written until `work` returns or its promise settles. Returns the result of `work`. */
  block<Result>(style: BlockStyle, work: () => Result): Result {
    const block = { ...checkOptions<BlockStyle>('block', style, { ...STYLE_RULES, indent: aBoolean }) };
    check('the work of a block', work, aFunction);
    const end = (): boolean => this.#blocks.delete(block);
    this.#blocks.add(block);
    let result: Result | undefined;
    try {
      result = work();
      return isThenable(result) ? (Promise.resolve(result).finally(end) as Result) : result;
    } finally {
      if (!isThenable(result)) end();
    }
  }

  /** Indents the lines that follow by one more level. */
  indent(): void {
    this.#level++;
  }

  /** Takes back one `indent()`. */
  dedent(): void {
    this.#level = Math.max(0, this.#level - 1);
  }

  /** A line of `pattern` across the width. */
  rule(pattern = '-'): void {
    check('the pattern', pattern, aString);
    this.#writeLines([this.#show(repeatToWidth(toPlainText(pattern), this.width))]);
  }

  /** Writes rows with their columns lined up, under `head` if it is given. `padding` is the spaces beside a cell, 1 by default. */
  table(rows: readonly (readonly Text[])[], head?: readonly Text[], options?: { padding?: number }): void {
    const { padding = 1 } = checkOptions<{ padding?: number }>('table', options, { padding: aPadding });
    const [space, dashes] = [' '.repeat(padding), '-'.repeat(padding)];
    check('the rows', rows, anArray);
    for (const row of rows) check('each row', row, anArray);
    if (head !== undefined) check('the head', head, anArray);
    const cells = (head ? [head, ...rows] : rows).map((row) => Array.from(row, (cell) => this.#show(cell)));
    const widths: number[] = [];
    for (const row of cells) {
      for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cellWidth(cell));
    }
    const lines = cells.map((row) =>
      widths
        .map((width, column) => pad(row[column] ?? '', width))
        .join(space + this.#show('|') + space)
        .trimEnd(),
    );
    if (head) lines.splice(1, 0, this.#show(widths.map((width) => '-'.repeat(width)).join(`${dashes}+${dashes}`)));
    this.#writeLines(lines);
  }

  get #lead(): string {
    const level = this.#level + [...this.#blocks].filter(({ indent }) => indent).length;
    return this.#safe(this.#options.prefix) + this.#options.indent.repeat(level);
  }

  #safe(text: string): string {
    return this.#options.escape ? toPlainText(text) : text;
  }

  #join(pieces: readonly Text[]): string {
    return pieces.map((piece) => this.#show(piece)).join('');
  }

  #show(piece: unknown): string {
    const isStyled = isRecord(piece) && typeof piece.text === 'string' && isRecord(piece.style);
    const { text, style } = isStyled ? (piece as unknown as Styled) : { text: String(piece ?? ''), style: undefined };
    if (!style && (this.#blocks.size === 0 || text === '')) return this.#safe(text);
    const { indent: _, ...merged }: BlockStyle = Object.assign({}, ...this.#blocks, style);
    const hasColors = this.#options.stream.isTTY === true && process.env.TERM !== 'dumb';
    return applyStyle(this.#safe(text), merged, detectColorDepth(hasColors, process.env));
  }

  #writeLines(lines: readonly string[]): void {
    if (lines.length > 0) this.#write(`${this.#isLineOpen ? '\n' : ''}${lines.join('\n')}\n`);
  }

  #write(text: string): void {
    if (text === '') return;
    const lead = this.#lead;
    safeWrite(this.#options.stream, (this.#isLineOpen ? '' : lead) + text.replace(/\n(?!$)/g, () => `\n${lead}`));
    this.#isLineOpen = !text.endsWith('\n');
  }
}
