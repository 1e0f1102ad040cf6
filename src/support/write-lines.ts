// Puts whole lines among the program's own, never inside one.
import type { Writable } from 'node:stream';
import { isBrowser, isNode } from './runtime.js';
import { type OutputStream, safeWrite } from './safe-write.js';
import { isPiped, standardDescriptorOf, statOf, UNOPENED, whenOpen } from './standard-streams.js';
import { wrapMethod } from './wrap-method.js';
import { type Chunk, watchWrites } from './write-hook.js';

/** With this much waiting, a line is taken to have no end, and a reader to be gone. */
const MAX_WAITING_BYTES = 16 * 1024 * 1024;
/** Colour codes and the like, which may follow a line's end without beginning another. */
const LAST_SEQUENCES = /(?:\x1b\[[0-?]*[@-~])+$/;
const TAIL_LENGTH = 256;

interface NodeWritable extends OutputStream {
  readonly writableLength?: number;
  readonly writableBuffer?: readonly ({ readonly chunk: unknown } | null)[];
}

/** Undefined for a chunk with no text. */
function endsLine(chunk: unknown): boolean | undefined {
  if (typeof chunk !== 'string' && !(chunk instanceof Uint8Array)) return undefined;
  if (chunk.at(-1) === '\n' || chunk.at(-1) === 10) return true;
  const tail = typeof chunk === 'string' ? chunk.slice(-TAIL_LENGTH) : Buffer.from(chunk.subarray(-TAIL_LENGTH));
  const text = tail.toString().replace(LAST_SEQUENCES, '');
  return text === '' ? undefined : text.endsWith('\n');
}

const isWrapped = (stream: OutputStream): boolean => Object.hasOwn(stream, 'write');

const logs = new WeakMap<OutputStream, Log>();
const waiting = new Set<Log>();
let isEnding = false;

/** One file, pipe or terminal. The program may have two streams that lead to it. */
class Log {
  readonly #streams: OutputStream[] = [];
  /** The stream that the program wrote to last. */
  #last: NodeWritable | undefined;
  #isLineOpen = false;
  #held: { readonly stream: OutputStream; text: string } | undefined;
  readonly #isPipe: boolean;

  constructor(isPipe: boolean) {
    this.#isPipe = isPipe;
  }

  readonly watch = (stream: NodeWritable): void => {
    this.#streams.push(stream);
    if (!this.#last?.writableLength) this.#last = stream;
    const before = (chunk: Chunk): void => {
      this.#last = stream;
      this.#note(chunk);
    };
    const after = (): void => {
      if (!this.#held || this.#isLineOpen) return;
      // A stream drops what is written while it empties its queue.
      if (stream.writableBuffer?.length) process.nextTick(this.#releaseIfFree);
      else this.#releaseIfFree();
    };
    watchWrites(stream, isNode(), { before, after });
  };

  /** The end of a stream is that of its last line too, and the last moment to write to it. */
  releaseAtEnd(stream: Writable): void {
    wrapMethod(stream, 'end', (args, end) => {
      if (!this.#held) return end();
      const given = args.filter((argument) => typeof argument !== 'function');
      if (given[0] !== undefined && given[0] !== null) Reflect.apply(stream.write, stream, given);
      this.release();
      return stream.end(args.find((argument) => typeof argument === 'function') as () => void);
    });
  }

  noteWritten(chunk: Chunk): void {
    this.#note(chunk);
    this.#releaseIfFree();
  }

  write(stream: OutputStream, text: string): void {
    this.#held ??= { stream, text: '' };
    this.#held.text += text;
    if (isEnding || !this.#mustWait || this.#held.text.length > MAX_WAITING_BYTES) this.release();
    else {
      if (waiting.size === 0) process.on('exit', endLines);
      waiting.add(this);
    }
  }

  release(): void {
    if (!this.#held) return;
    const { stream, text } = this.#held;
    this.#held = undefined;
    if (waiting.delete(this) && waiting.size === 0) process.removeListener('exit', endLines);
    const carrier: NodeWritable = this.#carrierFor(stream);
    if ((carrier.writableLength ?? 0) < MAX_WAITING_BYTES) safeWrite(carrier, this.#mustWait ? `\n${text}` : text);
  }

  #note(chunk: Chunk): void {
    this.#isLineOpen = !(endsLine(chunk) ?? !this.#isLineOpen);
  }

  readonly #releaseIfFree = (): void => {
    if (!this.#mustWait) this.release();
  };

  /** What a slow reader has left in the stream's queue comes before us too. */
  get #mustWait(): boolean {
    const queued = this.#last?.writableBuffer?.findLast((entry) => entry && endsLine(entry.chunk) !== undefined);
    return queued ? !endsLine(queued.chunk) : this.#isLineOpen;
  }

  /** Each stream has its own queue for a full pipe, so only the program's keeps the order. A wrapper must see its own. */
  #carrierFor(stream: OutputStream): OutputStream {
    return this.#isPipe && this.#last && !this.#streams.some(isWrapped) ? this.#last : stream;
  }
}

/** True when stdout and stderr lead to one place. */
export function areJoined(): boolean {
  const identity = statOf(1)?.identity;
  if (identity) return identity === statOf(2)?.identity;
  return process.platform === 'win32' && process.stdout.isTTY && process.stderr.isTTY;
}

/** Starts to note where the program's lines end. Until then, it is taken to be at the start of one. */
export function watchLines(stream: OutputStream): void {
  if (isBrowser || logs.has(stream)) return;
  const descriptor = standardDescriptorOf(stream);
  const log = (descriptor && logs.get(UNOPENED[descriptor])) || new Log(descriptor ? isPiped(descriptor) : false);
  logs.set(stream, log);
  if (!descriptor) {
    if (!('_write' in stream)) return;
    log.watch(stream);
    if ('end' in stream) log.releaseAtEnd(stream as unknown as Writable);
  } else if (stream === UNOPENED[descriptor] || !logs.has(UNOPENED[descriptor])) {
    for (const each of areJoined() ? ([2, 1] as const) : [descriptor]) {
      logs.set(UNOPENED[each], log);
      whenOpen(each, log.watch);
    }
  }
}

/** Writes lines in their order among the program's. If it is in the middle of one, they wait for its end. Never throws. */
export function writeLines(stream: OutputStream, lines: readonly string[]): void {
  if (lines.length === 0) return;
  const text = `${lines.join('\n')}\n`;
  // Frames that go through a terminal stream of the program's own would pass for unfinished lines.
  if (!stream.isTTY || standardDescriptorOf(stream)) watchLines(stream);
  const log = logs.get(stream);
  if (log) log.write(stream, text);
  else safeWrite(stream, text);
}

/** For output that has been written to the stream's descriptor, past the stream. */
export function noteWritten(stream: OutputStream, chunk: Chunk): void {
  watchLines(stream);
  logs.get(stream)?.noteWritten(chunk);
}

/** The process is ending, so lines wait no longer. */
export function endLines(): void {
  isEnding = true;
  for (const log of waiting) log.release();
}
