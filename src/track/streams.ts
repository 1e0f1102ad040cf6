import type { Transform } from 'node:stream';
import { annotate } from '../api/annotate.js';
import type { Counter, CounterOptions, CounterSource } from '../api/types.js';
import { aBoolean, type Rules, refuse } from '../support/checks.js';
import { isBrowser } from '../support/runtime.js';
import { countingReadable } from './counting-readable.js';
import { countingTransform } from './counting-transform.js';
import { PLACED_RULES, type PlacedOptions } from './parent-option.js';

/** The options of `trackStream()` and `trackWebStream()`. */
export interface StreamOptions extends PlacedOptions {
  /** Counts chunks, of any type, in place of bytes. */
  objectMode?: boolean;
}

export const STREAM_RULES: Rules<StreamOptions> = { ...PLACED_RULES, objectMode: aBoolean };

/** A stream or a response, with the counter that follows it. */
export type Counted<Stream> = Stream & {
  /** Counts what has passed, and closes with the stream. */
  readonly counter: Counter;
};

type OwnOptions = Omit<StreamOptions, 'parent'>;

function open(source: CounterSource, { objectMode, ...options }: OwnOptions): Counter {
  return annotate(source.counter(objectMode ? options : { unit: 'bytes', ...options }), { awaits: 'source' });
}

export function nodeStream(source: CounterSource, options: OwnOptions): Counted<Transform> {
  if (isBrowser) throw new TypeError('footlights: trackStream() needs Node.js. Use trackWebStream().');
  const counter = open(source, options);
  return Object.assign(countingTransform(counter, options.objectMode ?? false), { counter });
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
  return Object.assign(countingReadable(stream, counter, options.objectMode), { counter });
}

/** An encoded body is decoded on its way to us, so its Content-Length is not what will be counted. */
function contentLength({ headers }: Response): number | null {
  const length = headers.get('content-length') ?? '';
  const isEncoded = (headers.get('content-encoding') ?? 'identity').toLowerCase() !== 'identity';
  return isEncoded || !/^\d+$/.test(length) ? null : Number(length);
}

/** The constructor of `Response` takes no address, and refuses some statuses and texts that servers do send. */
function copyMetadata({ status, statusText, ok, url, redirected, type }: Response, to: Response): Response {
  const clone = (): Response => copyMetadata(to, Response.prototype.clone.call(to));
  for (const [name, value] of Object.entries({ status, statusText, ok, url, redirected, type, clone })) {
    Object.defineProperty(to, name, { value, configurable: true });
  }
  return to;
}

export function response(source: CounterSource, original: Response, options: CounterOptions): Counted<Response> {
  if (typeof original?.headers?.get !== 'function') refuse('the response', 'a fetch Response', original);
  const { body, headers } = original;
  if (body === null) {
    const counter = open(source, { ...options, total: 0 });
    counter.close();
    return Object.assign(original, { counter });
  }
  checkReadable("the response's body", body);
  const counter = open(source, { total: contentLength(original), ...options });
  return Object.assign(copyMetadata(original, new Response(countingReadable(body, counter), { headers })), { counter });
}
