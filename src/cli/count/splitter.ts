/** `bytes` is valid only during the call. */
export type PieceListener = (bytes: Buffer, start: number, end: number, isItemEnd: boolean) => void;

const NOTHING = Buffer.alloc(0);

/** Cuts chunks into pieces of items. It keeps only what could be the start of a delimiter. */
export class Splitter {
  readonly #needle: Uint8Array | number;
  readonly #length: number;
  readonly #onPiece: PieceListener;
  #carry: Buffer = NOTHING;

  constructor(delimiter: Uint8Array, onPiece: PieceListener) {
    this.#needle = delimiter.length === 1 ? (delimiter[0] as number) : delimiter;
    this.#length = delimiter.length;
    this.#onPiece = onPiece;
  }

  feed(chunk: Buffer): void {
    const bytes = this.#carry.length > 0 ? Buffer.concat([this.#carry, chunk]) : chunk;
    let start = 0;
    for (let end = bytes.indexOf(this.#needle); end >= 0; end = bytes.indexOf(this.#needle, start)) {
      this.#onPiece(bytes, start, end, true);
      start = end + this.#length;
    }
    const safeEnd = Math.max(start, bytes.length - this.#length + 1);
    this.#onPiece(bytes, start, safeEnd, false);
    this.#carry = safeEnd < bytes.length ? Buffer.from(bytes.subarray(safeEnd)) : NOTHING;
  }

  end(): void {
    this.#onPiece(this.#carry, 0, this.#carry.length, false);
    this.#carry = NOTHING;
  }
}
