import { describe } from '../support/checks.js';
import { Splitter } from './splitter.js';
import { decimalOf } from './values.js';

const MAX_LINE_BYTES = 1024;
/** The wrong input would otherwise bury the terminal. */
const MAX_COMPLAINTS = 100;

const UTF16_MARK = /^(?:\xff\xfe|\xfe\xff)/;

/** Reads a number from each line, for --update and --update_to. */
export class NumberMeter {
  count: number;
  readonly #isAdding: boolean;
  readonly #complain: (message: string) => void;
  readonly #splitter: Splitter;
  /** One character for each byte. */
  #line = '';
  #lineNumber = 0;
  #badLines = 0;
  #isUtf16 = false;

  constructor(delimiter: Uint8Array, initial: number, isAdding: boolean, complain: (message: string) => void) {
    this.count = initial;
    this.#isAdding = isAdding;
    this.#complain = complain;
    this.#splitter = new Splitter(delimiter, (bytes, start, end, isLineEnd) => {
      this.#line += bytes.toString('latin1', start, Math.min(end, start + MAX_LINE_BYTES + 1 - this.#line.length));
      if (isLineEnd) this.#takeLine();
    });
  }

  feed(chunk: Buffer): void {
    this.#splitter.feed(chunk);
  }

  end(): void {
    this.#splitter.end();
    this.#takeLine();
    const untold = this.#badLines - MAX_COMPLAINTS;
    if (untold > 0) this.#complain(`${untold} more lines were not numbers.`);
  }

  #takeLine(): void {
    const line = this.#line;
    this.#line = '';
    if (++this.#lineNumber === 1) this.#isUtf16 = UTF16_MARK.test(line);
    const isTooLong = line.length > MAX_LINE_BYTES;
    const text = this.#decode(line).trim();
    if (text === '' && !isTooLong) return;
    const value = isTooLong ? undefined : decimalOf(text);
    const count = (value ?? Number.NaN) + (this.#isAdding ? this.count : 0);
    if (Number.isFinite(count)) this.count = count;
    else if (++this.#badLines <= MAX_COMPLAINTS) {
      const problem = isTooLong ? `is longer than ${MAX_LINE_BYTES} bytes` : `is not a number: ${describe(text)}`;
      const hint = text.includes('\r') ? " For lines that end in a carriage return, use --delim '\\r'." : '';
      this.#complain(`line ${this.#lineNumber} ${problem}.${hint}`);
    }
  }

  /** Windows PowerShell writes UTF-16, in which a number is ASCII with a zero byte beside each character. */
  #decode(line: string): string {
    if (this.#isUtf16) return line.replace(UTF16_MARK, '').replaceAll('\0', '');
    return /[\x80-\xff]/.test(line) ? Buffer.from(line, 'latin1').toString() : line;
  }
}
