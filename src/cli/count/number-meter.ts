import { describe } from '../../support/checks.js';
import { decimalOf } from '../values.js';
import { Splitter } from './splitter.js';

const MAX_LINE_BYTES = 1024;
/** The wrong input would otherwise bury the terminal. */
const MAX_WARNINGS = 100;

const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];
const UTF16_MARK = /^(?:\xff\xfe|\xfe\xff)/;

/** Also takes a number in quotes, as from a CSV file or `jq`, a typeset minus and full-width digits. */
function numberIn(text: string): number | undefined {
  const toAscii = (character: string): string => (character === '\u2212' ? '-' : character.normalize('NFKC'));
  return decimalOf(text) ?? decimalOf(text.replace(/^"(.*)"$/, '$1').replace(/[\u2212\uff0b-\uff19]/g, toAscii));
}

function problemWith(text: string): string {
  // 1,500 is two different numbers in different countries.
  const advice = /^[-+"\d.]*\d,\d[\d,.]*"?$/.test(text) ? '. Write it without commas, as in 1500 or 1.5' : '';
  return `is not a number: ${describe(text)}${advice}`;
}

/** Reads a number from each line, for --update and --update_to. */
export class NumberMeter {
  count: number;
  readonly #isAdding: boolean;
  readonly #warn: (message: string) => void;
  readonly #splitter: Splitter;
  readonly #lastByte: number;
  /** True with the default delimiter, where a line ends in LF, CRLF or CR. */
  readonly #endsAtReturn: boolean;
  /** One character for each byte. */
  #line = '';
  #lineNumber = 0;
  #isFirstLine = true;
  #followsReturn = false;
  #badLines = 0;
  #isUtf16 = false;

  constructor(delimiter: Uint8Array, initial: number, isAdding: boolean, warn: (message: string) => void) {
    this.count = initial;
    this.#isAdding = isAdding;
    this.#warn = warn;
    this.#lastByte = delimiter.at(-1) as number;
    this.#endsAtReturn = delimiter.length === 1 && this.#lastByte === LINE_FEED;
    this.#splitter = new Splitter(delimiter, (bytes, start, end, isLineEnd) => {
      this.#line += bytes.toString('latin1', start, Math.min(end, start + MAX_LINE_BYTES + 1 - this.#line.length));
      if (isLineEnd) this.#takeLine(false);
    });
  }

  feed(chunk: Buffer): void {
    let start = 0;
    for (let end = this.#endsAtReturn ? chunk.indexOf(CARRIAGE_RETURN) : -1; end >= 0; ) {
      this.#splitter.feed(chunk.subarray(start, end));
      this.#takeLine(true);
      start = end + 1;
      end = chunk.indexOf(CARRIAGE_RETURN, start);
    }
    this.#splitter.feed(chunk.subarray(start));
  }

  /** One line at a time, since any line may hold any amount. */
  lengthWithin(chunk: Buffer): number {
    const isEnd = (byte: number): boolean =>
      byte === this.#lastByte || (this.#endsAtReturn && byte === CARRIAGE_RETURN);
    return chunk.findIndex(isEnd) + 1 || chunk.length;
  }

  /** A file's last number must not run into the first of the next. */
  endInput(): void {
    this.#splitter.end();
    if (this.#line !== '') this.#takeLine(false);
    this.#isFirstLine = true;
    this.#followsReturn = false;
  }

  end(): void {
    this.endInput();
    const untold = this.#badLines - MAX_WARNINGS;
    if (untold > 0) this.#warn(`${untold} more lines were not numbers.`);
  }

  #takeLine(endsInReturn: boolean): void {
    const line = this.#line;
    this.#line = '';
    if (this.#isFirstLine) this.#isUtf16 = UTF16_MARK.test(line);
    this.#isFirstLine = false;
    const isTooLong = line.length > MAX_LINE_BYTES;
    const decoded = this.#decode(line);
    const isRestOfCrlf = this.#followsReturn && !endsInReturn && decoded === '';
    this.#followsReturn = endsInReturn;
    if (!isRestOfCrlf) this.#lineNumber++;
    const text = decoded.trim();
    if (text === '' && !isTooLong) return;
    const value = isTooLong ? undefined : numberIn(text);
    const count = (value ?? Number.NaN) + (this.#isAdding ? this.count : 0);
    if (Number.isFinite(count)) this.count = count;
    else if (++this.#badLines <= MAX_WARNINGS) {
      const problem = isTooLong ? `is longer than ${MAX_LINE_BYTES} bytes` : problemWith(text);
      this.#warn(`line ${this.#lineNumber} ${problem}.`);
    }
  }

  /** Windows PowerShell writes UTF-16, in which a number is ASCII with a zero byte beside each character. */
  #decode(line: string): string {
    if (this.#isUtf16) return line.replace(UTF16_MARK, '').replaceAll('\0', '');
    return /[\x80-\xff]/.test(line) ? Buffer.from(line, 'latin1').toString() : line;
  }
}
