import type { Transform, Writable } from 'node:stream';
import type { Counter } from '../api/types.js';
import { builtins } from '../support/builtins.js';

/**
 * A stream of bytes turns each string into a Buffer, and one in object mode has no `read(size)`. Only the first chunk
 * tells which is wanted, and Node has no public way to change the mode. `setEncoding` would garble later Buffers.
 */
function passChunksAsTheyAre(stream: Transform): void {
  const { _readableState: state } = stream as { _readableState?: object };
  if (state) Object.assign(state, { objectMode: true, highWaterMark: builtins.stream().getDefaultHighWaterMark(true) });
}

/** The streams that one stream is piped to. The last chunk can fail there after its source has ended. */
class Destinations {
  readonly #source: Transform;
  readonly #counter: Counter;
  /** Each unfinished destination, with the function that removes our listeners from it. */
  readonly #watched = new Map<Writable, () => void>();
  #isWaiting = false;

  constructor(source: Transform, counter: Counter) {
    this.#source = source;
    this.#counter = counter;
  }

  watch(destination: Writable): void {
    if (this.#watched.has(destination)) return;
    const fail = (error: unknown): void => {
      this.#counter.fail(error);
      this.#forget(destination);
    };
    const listeners: [string | symbol, (value: unknown) => void][] = [
      // An 'error' listener would keep an unhandled error from ending the program.
      [builtins.events().errorMonitor, fail],
      ['close', () => fail('the destination closed early')],
      ['finish', () => this.#forget(destination)],
      // `pipeline` unpipes at the source's end, before the destination has finished.
      ['unpipe', (from) => from === this.#source && !this.#source.readableEnded && this.#forget(destination)],
    ];
    for (const [event, listener] of listeners) destination.prependListener(event, listener);
    this.#watched.set(destination, () => {
      for (const [event, listener] of listeners) destination.removeListener(event, listener);
    });
  }

  /** Closes the counter once every destination that was told to end has finished. The others may never finish. */
  closeCounterAfterThem(): void {
    for (const destination of this.#watched.keys()) if (!destination.writableEnded) this.#forget(destination);
    this.#isWaiting = true;
    if (this.#watched.size === 0) this.#counter.close();
  }

  #forget(destination: Writable): void {
    this.#watched.get(destination)?.();
    this.#watched.delete(destination);
    if (this.#isWaiting && this.#watched.size === 0) this.#counter.close();
  }
}

/** A Node stream that passes its chunks on, counts them, and ends the counter as the transfer ends. */
export function countingTransform(counter: Counter, objectMode: boolean): Transform {
  let isFirst = true;
  const stream = new (builtins.stream().Transform)({
    objectMode,
    decodeStrings: false,
    transform(chunk, encoding, done) {
      const isString = !objectMode && typeof chunk === 'string';
      // A string written as 'hex' or 'base64' stands for bytes, and a reader that set an encoding decodes bytes.
      const isText = isString && /^utf-?8$/i.test(encoding) && this.readableEncoding === null;
      if (isText && isFirst) passChunksAsTheyAre(this);
      isFirst = false;
      const passed = isString && !isText ? Buffer.from(chunk, encoding) : chunk;
      counter.update(objectMode ? 1 : Buffer.byteLength(passed));
      done(null, passed);
    },
    flush(done) {
      // With no reader, as at the end of a pipeline, the stream is never destroyed.
      if (this.readableFlowing === null) counter.close();
      done();
    },
    destroy(error, done) {
      if (error) counter.fail(error);
      destinations.closeCounterAfterThem();
      done(error);
    },
  });
  const destinations = new Destinations(stream, counter);
  const { pipe } = stream;
  stream.pipe = (destination, options) => {
    pipe.call(stream, destination, options);
    destinations.watch(destination as NodeJS.WritableStream as Writable);
    return destination;
  };
  return stream;
}
