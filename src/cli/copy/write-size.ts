const SMALL_BYTES = 4096;
const SLOW_WRITE_MS = 50;
/** More than a pipe or a socket holds, so that filling its buffer is not taken for a quick reader. */
const QUICK_BYTES = 2 * 1024 * 1024;
/** A reader that needs longer for `QUICK_BYTES` would make a large write slow, though no small one is. */
const QUICK_MS = 1000;

/**
 * A write returns only when all of it has been taken, so the count stands still during a large write to a slow
 * reader. Writes are therefore small until the reader has proved quick, and again after a slow one.
 */
export class WriteSize {
  #quickBytes = 0;
  #smallWritesMs = 0;

  get limit(): number {
    return this.#quickBytes < QUICK_BYTES ? SMALL_BYTES : Number.POSITIVE_INFINITY;
  }

  record(bytes: number, durationMs: number): void {
    if (this.#quickBytes < QUICK_BYTES) this.#smallWritesMs += durationMs;
    this.#quickBytes += bytes;
    if (durationMs <= SLOW_WRITE_MS && this.#smallWritesMs <= QUICK_MS) return;
    this.#quickBytes = 0;
    this.#smallWritesMs = 0;
  }
}
