import type { OutputStream } from '../support/safe-write.js';

export interface RouteListener {
  isOwnWrite(): boolean;
  /** The program is about to write. */
  before(): void;
  /** `tail` is the end of all that it has written, with one character for each byte. */
  after(tail: string): void;
}

const TAIL_LENGTH = 256;

function tailOf(chunk: unknown): string {
  if (typeof chunk === 'string') return Buffer.from(chunk.slice(-TAIL_LENGTH)).toString('latin1');
  return chunk instanceof Uint8Array ? String.fromCharCode(...chunk.subarray(-TAIL_LENGTH)) : '';
}

const OPEN_SEQUENCE = /\x1b(?:\[[0-?]*[ -/]*|[\]P_^][^\x07\x1b]*)?$/;
const OPEN_CHARACTER = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;

/** True when a write stopped in the middle of an escape sequence or a character, which a frame would break. */
export function endsMidway(tail: string): boolean {
  return OPEN_SEQUENCE.test(tail) || OPEN_CHARACTER.test(tail);
}

/** Tells the listener of each write to the streams, which go on unchanged. Returns what undoes it. */
export function routeWrites(streams: readonly OutputStream[], listener: RouteListener): () => void {
  let isActive = true;
  let tail = '';
  const restorers = streams.map((stream) => {
    const original = stream.write;
    const wasOwn = Object.hasOwn(stream, 'write');
    function write(this: OutputStream, ...args: Parameters<OutputStream['write']>): unknown {
      if (!isActive || listener.isOwnWrite()) return original.apply(this, args);
      listener.before();
      const result = original.apply(this, args);
      tail = (tail + tailOf(args[0])).slice(-TAIL_LENGTH);
      listener.after(tail);
      return result;
    }
    stream.write = write;
    return (): void => {
      // Whoever has wrapped ours since keeps calling it, and it then only passes on.
      if (stream.write !== write) return;
      if (wasOwn) stream.write = original;
      else Reflect.deleteProperty(stream, 'write');
    };
  });
  return () => {
    isActive = false;
    for (const restore of restorers) restore();
  };
}
