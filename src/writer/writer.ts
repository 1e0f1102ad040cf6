import { aBoolean, aString, check, checkOptions, isRecord, type Rules, rule } from '../support/checks.js';
import { toPlainText } from '../support/control-characters.js';
import { aStream, type OutputStream, safeWrite } from '../support/safe-write.js';
import { detectColorDepth } from '../terminal/capabilities.js';
import { readSize } from '../terminal/size.js';
import { cellWidth, pad, repeatToWidth } from '../text/cells.js';
import { applyStyle, type Styled, type Text } from './styled.js';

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

const WRITER_RULES: Rules<WriterOptions> = { stream: aStream, prefix: aString, indent: aString, escape: aBoolean };
const anArray = rule('an array', Array.isArray);
const DEFAULT_WIDTH = 80;

/** Spells out every control character, so that text from outside is shown and not obeyed. */
export function escapeText(text: string): string {
  check('the text to escape', text, aString);
  return toPlainText(text);
}

/** Writes whole lines, for the text above the bars. */
export class Writer {
  readonly #options: Required<WriterOptions>;
  #level = 0;

  constructor(options?: WriterOptions) {
    const { stream = process.stdout, ...rest } = checkOptions('writer', options, WRITER_RULES);
    this.#options = { stream, prefix: '', indent: '  ', escape: true, ...rest };
  }

  /** The cells left on a line after the prefix and the indentation. */
  get width(): number {
    const columns = readSize(this.#options.stream).columns || Math.floor(Number(process.env.COLUMNS)) || DEFAULT_WIDTH;
    return Math.max(0, Math.min(columns, 10_000) - cellWidth(this.#lead));
  }

  /** The pieces, joined with nothing between them. */
  line(...pieces: readonly Text[]): void {
    this.#write(
      pieces
        .map((piece) => this.#show(piece))
        .join('')
        .split('\n'),
    );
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
    this.#write([repeatToWidth(toPlainText(pattern), this.width)]);
  }

  /** Writes rows with their columns lined up, under `head` if it is given. */
  table(rows: readonly (readonly Text[])[], head?: readonly Text[]): void {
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
        .join(' | ')
        .trimEnd(),
    );
    if (head) lines.splice(1, 0, widths.map((width) => '-'.repeat(width)).join('-+-'));
    this.#write(lines);
  }

  get #lead(): string {
    return this.#safe(this.#options.prefix) + this.#options.indent.repeat(this.#level);
  }

  #safe(text: string): string {
    return this.#options.escape ? toPlainText(text) : text;
  }

  #show(piece: unknown): string {
    if (!isRecord(piece) || typeof piece.text !== 'string' || !isRecord(piece.style))
      return this.#safe(String(piece ?? ''));
    const { text, style } = piece as unknown as Styled;
    const hasColors = this.#options.stream.isTTY === true && process.env.TERM !== 'dumb';
    return applyStyle(this.#safe(text), style, detectColorDepth(hasColors, process.env));
  }

  #write(lines: readonly string[]): void {
    const lead = this.#lead;
    if (lines.length > 0) safeWrite(this.#options.stream, lines.map((line) => `${lead}${line}\n`).join(''));
  }
}
