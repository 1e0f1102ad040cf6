import type { ReadableStreamBYOBReader, ReadableStreamDefaultReader, UnderlyingSource } from 'node:stream/web';
import type { Counter } from '../api/types.js';
import { refuse } from '../support/checks.js';
import { isBrowser } from '../support/runtime.js';

function bytesOf(chunk: unknown): number {
  if (typeof chunk === 'string') return isBrowser ? new TextEncoder().encode(chunk).length : Buffer.byteLength(chunk);
  const size = (chunk as ArrayBufferView | null | undefined)?.byteLength;
  return size ?? refuse('a chunk', 'bytes or a string (set "objectMode" to count other things)', chunk);
}

function isByteStream(stream: ReadableStream): boolean {
  try {
    stream.getReader({ mode: 'byob' }).releaseLock();
    return true;
  } catch {
    return false;
  }
}

interface ByobRequest {
  readonly view: ArrayBufferView;
  respond(size: number): void;
}

/** The read that waits, if it brought its own buffer. */
const byobRequestOf = (controller: object): ByobRequest | null | undefined =>
  (controller as { byobRequest?: ByobRequest | null }).byobRequest;

/** Keeps a stream locked, with the kind of reader that each read needs: some sources can only fill a given buffer. */
class SourceReader<Chunk> {
  readonly #stream: ReadableStream<Chunk>;
  readonly #onError: (error: unknown) => void;
  #reader: ReadableStreamDefaultReader<Chunk> | ReadableStreamBYOBReader;
  #isByob = false;

  constructor(stream: ReadableStream<Chunk>, onError: (error: unknown) => void) {
    this.#stream = stream;
    this.#onError = onError;
    this.#reader = this.#lock();
  }

  /** With a `size`, it reads that many bytes at most. */
  read(size: number | undefined): Promise<{ done: boolean; value?: unknown }> {
    if (this.#isByob !== (size !== undefined)) {
      this.#reader.releaseLock();
      this.#isByob = !this.#isByob;
      this.#reader = this.#lock();
    }
    if (size === undefined) return (this.#reader as ReadableStreamDefaultReader<Chunk>).read();
    return (this.#reader as ReadableStreamBYOBReader).read(new Uint8Array(size));
  }

  cancel(reason: unknown): Promise<void> {
    return this.#reader.cancel(reason);
  }

  #lock(): ReadableStreamDefaultReader<Chunk> | ReadableStreamBYOBReader {
    const reader = this.#isByob ? this.#stream.getReader({ mode: 'byob' }) : this.#stream.getReader();
    // A source can fail while nobody reads. Releasing a reader rejects this promise too, and is no failure.
    reader.closed.catch((error: unknown) => reader === this.#reader && this.#onError(error));
    return reader;
  }
}

/** A Web stream of the same kind and chunks. It reads only when it is read, so the source feels the backpressure. */
export function countingReadable<Chunk>(
  stream: ReadableStream<Chunk>,
  counter: Counter,
  objectMode = false,
): ReadableStream<Chunk> {
  const type = isByteStream(stream) ? 'bytes' : undefined;
  const reader = new SourceReader(stream, (error) => counter.fail(error));
  let isCancelled = false;
  const source: UnderlyingSource<Chunk> = {
    type: type as undefined,
    async pull(controller) {
      const { done, value } = await reader.read(byobRequestOf(controller)?.view.byteLength);
      if (isCancelled) return;
      try {
        if (done) {
          controller.close();
          counter.close();
          // Closing does not answer a read that brought its own buffer.
          byobRequestOf(controller)?.respond(0);
        } else {
          counter.update(objectMode ? 1 : bytesOf(value));
          controller.enqueue(value as Chunk);
        }
      } catch (error) {
        counter.fail(error);
        await reader.cancel(error);
        throw error;
      }
    },
    cancel(reason) {
      isCancelled = true;
      if (reason !== undefined) counter.fail(reason);
      counter.close();
      return reader.cancel(reason);
    },
  };
  return new ReadableStream<Chunk>(source, { highWaterMark: 0 });
}
