/** A longer line is cut, so that one without an end takes no more memory. */
const MAX_LINE = 1000;
/** An escape sequence that is still open after this many characters is taken for text. */
const MAX_SEQUENCE = 2000;
const TAB_STOP = 8;

const SEQUENCE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|[\]P^_][^\x07\x1b\n]*(?:\x07|\x1b\\)|[ -/]*[0-~])/g;
const OPEN_SEQUENCE = /\x1b(?:\[[0-?]*[ -/]*|[\]P^_][^\x07\x1b\n]*\x1b?|[ -/]*)$/;
/** Meters use these as they do `\r`: go to the first column, and erase the line. */
const RESTARTS_LINE = /^\x1b\[(?:[01]?G|2K)$/;
const MOVE = /([\n\r\t\x08])/;
const SILENT = /[\x00\x07\x0b\x0c\x0e\x0f]/g;

/** Turns a program's output, in chunks cut anywhere, into the lines that a terminal would end up with, less colours. */
export class LineSplitter {
  /** The line that has not ended yet. */
  current = '';
  readonly #onLine: (line: string) => void;
  readonly #decoder = new TextDecoder();
  #openSequence = '';
  /** After a `\r` the line stays until there is text to replace it. */
  #isReplaced = false;

  constructor(onLine: (line: string) => void) {
    this.#onLine = onLine;
  }

  write(chunk: Uint8Array | string): void {
    const text = typeof chunk === 'string' ? chunk : this.#decoder.decode(chunk, { stream: true });
    for (const piece of this.#withoutSequences(text).replace(SILENT, '').split(MOVE)) {
      if (piece === '\n') this.#endLine();
      else if (piece === '\r') this.#isReplaced = true;
      else if (piece === '\b') this.current = this.current.slice(0, -1);
      else if (piece !== '') this.#append(piece);
    }
  }

  end(): void {
    this.write(this.#decoder.decode());
    this.#endLine();
  }

  #withoutSequences(added: string): string {
    const text = this.#openSequence + added;
    if (!text.includes('\x1b')) return text;
    this.#openSequence = OPEN_SEQUENCE.exec(text.slice(-MAX_SEQUENCE))?.[0] ?? '';
    const whole = text.slice(0, text.length - this.#openSequence.length);
    return whole.replace(SEQUENCE, (sequence) => (RESTARTS_LINE.test(sequence) ? '\r' : ''));
  }

  #append(piece: string): void {
    if (this.#isReplaced) this.current = '';
    this.#isReplaced = false;
    const { length } = this.current;
    if (length > MAX_LINE) return;
    this.current += piece === '\t' ? ' '.repeat(TAB_STOP - (length % TAB_STOP)) : piece;
    if (this.current.length <= MAX_LINE) return;
    this.current = `${this.current.slice(0, MAX_LINE).replace(/[\ud800-\udbff]$/, '')}...`;
  }

  #endLine(): void {
    const line = this.current;
    this.current = '';
    this.#onLine(line);
  }
}
