// Shared memory that holds only the latest text, so that a change in every iteration builds no queue.
// The version is odd while a write is under way.
const [VERSION, LENGTH] = [0, 1];
const HEADER_BYTES = 8;
const MIN_BYTES = 512;

export class Mailbox {
  readonly buffer: SharedArrayBuffer;
  readonly #header: Int32Array;
  readonly #bytes: Buffer;
  #readVersion = 0;

  constructor(buffer: SharedArrayBuffer) {
    this.buffer = buffer;
    this.#header = new Int32Array(buffer, 0, 2);
    this.#bytes = Buffer.from(buffer, HEADER_BYTES);
  }

  static withRoomFor(text: string): Mailbox {
    return new Mailbox(new SharedArrayBuffer(HEADER_BYTES + Math.max(MIN_BYTES, 2 * Buffer.byteLength(text))));
  }

  /** False when the text does not fit. */
  write(text: string): boolean {
    if (Buffer.byteLength(text) > this.#bytes.length) return false;
    Atomics.add(this.#header, VERSION, 1);
    Atomics.store(this.#header, LENGTH, this.#bytes.write(text));
    Atomics.add(this.#header, VERSION, 1);
    return true;
  }

  /** Undefined when there is nothing new, or when every try overlapped with a write. */
  read(): string | undefined {
    for (let tries = 0; tries < 100; tries++) {
      const version = Atomics.load(this.#header, VERSION);
      if (version === this.#readVersion) return undefined;
      const text = this.#bytes.toString('utf8', 0, Atomics.load(this.#header, LENGTH));
      if (version % 2 !== 0 || Atomics.load(this.#header, VERSION) !== version) continue;
      this.#readVersion = version;
      return text;
    }
    return undefined;
  }
}
