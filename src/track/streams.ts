import type { Transform } from 'node:stream';
import type { Counter, CounterOptions, CounterSource } from '../api/types.js';
import { builtins } from '../support/builtins.js';
import { aBoolean, type Rules, refuse } from '../support/checks.js';
import { PLACED_RULES, type PlacedOptions } from './parent-option.js';

export interface StreamOptions extends PlacedOptions {
  /** Counts chunks, of any type, in place of bytes. */
  objectMode?: boolean;
}

export const STREAM_RULES: Rules<StreamOptions> = { ...PLACED_RULES, objectMode: aBoolean };

export type Counted<Stream> = Stream & { readonly counter: Counter };

type OwnOptions = Omit<StreamOptions, 'parent'>;

function open(source: CounterSource, { objectMode, ...options }: OwnOptions): Counter {
  return source.counter(objectMode ? options : { unit: 'bytes', ...options });
}

function bytesOf(chunk: unknown): number {
  if (typeof chunk === 'string') return Buffer.byteLength(chunk);
  const size = (chunk as ArrayBufferView | null | undefined)?.byteLength;
  return size ?? refuse('a chunk', 'bytes or a string (set "objectMode" to count other things)', chunk);
}

export function nodeStream(source: CounterSource, options: OwnOptions): Counted<Transform> {
  const { objectMode = false } = options;
  const counter = open(source, options);
  const stream = new (builtins.stream().Transform)({
    objectMode,
    transform(chunk, _encoding, done) {
      counter.update(objectMode ? 1 : chunk.length);
      done(null, chunk);
    },
    flush(done) {
      counter.close();
      done();
    },
    destroy(error, done) {
      if (error) counter.fail(error);
      counter.close();
      done(error);
    },
  });
  return Object.assign(stream, { counter });
}

/** Reads only when it is read, so the source feels the reader's backpressure. */
function follow<Chunk>(stream: ReadableStream<Chunk>, counter: Counter, objectMode = false): ReadableStream<Chunk> {
  const reader = stream.getReader();
  // A source can fail while nobody reads.
  reader.closed.catch((error: unknown) => counter.fail(error));
  let isCancelled = false;
  return new ReadableStream<Chunk>(
    {
      async pull(controller) {
        const { done, value } = await reader.read();
        if (isCancelled) return;
        if (done) {
          counter.close();
          return controller.close();
        }
        try {
          counter.update(objectMode ? 1 : bytesOf(value));
        } catch (error) {
          counter.fail(error);
          await reader.cancel(error);
          throw error;
        }
        controller.enqueue(value);
      },
      cancel(reason) {
        isCancelled = true;
        if (reason !== undefined) counter.fail(reason);
        counter.close();
        return reader.cancel(reason);
      },
    },
    { highWaterMark: 0 },
  );
}

function checkReadable(name: string, stream: ReadableStream<unknown>): void {
  if (typeof stream?.getReader !== 'function') refuse(name, 'a ReadableStream', stream);
  if (stream.locked) throw new TypeError(`footlights: ${name} is already being read.`);
}

export function webStream<Chunk>(
  source: CounterSource,
  stream: ReadableStream<Chunk>,
  options: OwnOptions,
): Counted<ReadableStream<Chunk>> {
  checkReadable('the stream', stream);
  const counter = open(source, options);
  return Object.assign(follow(stream, counter, options.objectMode), { counter });
}

/** An encoded body is decoded on its way to us, so its Content-Length is not what will be counted. */
function contentLength({ headers }: Response): number | null {
  const length = headers.get('content-length') ?? '';
  const isEncoded = (headers.get('content-encoding') ?? 'identity').toLowerCase() !== 'identity';
  return isEncoded || !/^\d+$/.test(length) ? null : Number(length);
}

export function response(source: CounterSource, original: Response, options: CounterOptions): Counted<Response> {
  if (typeof original?.headers?.get !== 'function') refuse('the response', 'a fetch Response', original);
  const { body, status, statusText, headers, url, redirected, type, ok } = original;
  if (body === null) {
    const counter = open(source, { ...options, total: 0 });
    counter.close();
    return Object.assign(original, { counter });
  }
  checkReadable("the response's body", body);
  const counter = open(source, { total: contentLength(original), ...options });
  // The constructor takes no address, and refuses some statuses and texts that servers do send.
  const copy = Object.assign(new Response(follow(body, counter), { headers }), { counter });
  for (const [name, value] of Object.entries({ status, statusText, ok, url, redirected, type })) {
    Object.defineProperty(copy, name, { value });
  }
  return copy;
}
