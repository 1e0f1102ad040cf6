import { builtins } from '../../support/builtins.js';
import { MAX_LINE_LENGTH } from './event.js';

const CHUNK_BYTES = 64 * 1024;
const MAX_TRIES = 100;

let chunk: Buffer | undefined;

/** Cuts bytes into lines, in bounded memory. A line over the limit is passed on cut, but still over it. */
export class EventLines {
  readonly #onLine: (line: string) => void;
  #decoder: InstanceType<typeof TextDecoder> | undefined;
  #open = '';

  constructor(onLine: (line: string) => void) {
    this.#onLine = onLine;
  }

  write(bytes: Uint8Array): void {
    // Windows PowerShell redirects as UTF-16.
    this.#decoder ??= new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8');
    const pieces = this.#decoder.decode(bytes, { stream: true }).split('\n');
    for (const [index, piece] of pieces.entries()) {
      if (index > 0) this.end();
      if (this.#open.length <= MAX_LINE_LENGTH) this.#open += piece;
    }
  }

  /** A file's last line may have no line end, and is then whole if it is JSON. Otherwise it may still be on its way. */
  endIfWhole(): void {
    try {
      if (this.#open === '') return;
      JSON.parse(this.#open);
    } catch {
      return;
    }
    this.#onLine(this.#open);
    this.#open = '';
  }

  /** Ends the line that is open. */
  end(): void {
    const line = this.#open;
    this.#open = '';
    this.#onLine(line);
  }
}

/** Follows an open file that others append to. */
export class EventFile {
  readonly descriptor: number;
  /** How many bytes have been read. */
  offset = 0;
  readonly lines: EventLines;

  constructor(descriptor: number, onLine: (line: string) => void) {
    this.descriptor = descriptor;
    this.lines = new EventLines(onLine);
  }

  get size(): number {
    return builtins.fs().fstatSync(this.descriptor).size;
  }

  /** Stops at `size`, so that a writer which is faster than we are cannot hold us. */
  read(size: number = this.size): void {
    if (size < this.offset) this.offset = 0;
    while (this.offset < size) {
      chunk ??= Buffer.allocUnsafeSlow(CHUNK_BYTES);
      const wanted = Math.min(CHUNK_BYTES, size - this.offset);
      const length = builtins.fs().readSync(this.descriptor, chunk, 0, wanted, this.offset);
      if (length === 0) return;
      this.offset += length;
      this.lines.write(chunk.subarray(0, length));
    }
  }
}

/** One write, so that the lines of several processes never mix. The file is opened anew, as it may have been replaced. */
export function appendLines(path: string, lines: readonly string[], mayCreate: boolean): void {
  const { constants, appendFileSync } = builtins.fs();
  const { O_WRONLY, O_APPEND, O_CREAT, O_NONBLOCK = 0 } = constants;
  // A named pipe with no reader must not hold the program.
  const flag = O_WRONLY | O_APPEND | O_NONBLOCK | (mayCreate ? O_CREAT : 0);
  for (let tries = 1; ; tries++) {
    try {
      appendFileSync(path, `${lines.join('\n')}\n`, { flag: flag as unknown as string });
      return;
    } catch (error) {
      // Windows' cmd keeps others out of a file for the moment in which it appends.
      if ((error as NodeJS.ErrnoException).code !== 'EBUSY' || tries === MAX_TRIES) throw error;
    }
  }
}
