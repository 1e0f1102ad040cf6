import { type Rule, rule } from './checks.js';

/** The part of a writable stream that is used. `process.stderr` and any Node `Writable` fit. */
export interface OutputStream {
  /** Takes text, which may hold escape sequences. */
  write(text: string, callback?: (error?: Error | null) => void): unknown;
  /** True for a terminal. Any other stream gets plain lines. */
  readonly isTTY?: boolean;
  /** The terminal's width, in cells. */
  readonly columns?: number;
  /** The terminal's height. */
  readonly rows?: number;
}

export const aStream: Rule = rule(
  'a writable stream',
  (value) => typeof (value as OutputStream | null)?.write === 'function',
);

interface NodeStream extends OutputStream {
  readonly writable?: boolean;
  once?(event: 'error', listener: () => void): unknown;
  listenerCount?(event: 'error'): number;
}

const callbacks = new WeakMap<OutputStream, (error?: Error | null) => void>();
const ignore = (): void => {};

/** Writes as `console.log` does: a stream that fails neither throws nor raises an unhandled 'error' event. */
export function safeWrite(stream: NodeStream, text: string | Uint8Array): void {
  if (stream.writable === false) return;
  let callback = callbacks.get(stream);
  if (callback === undefined) {
    // One callback for all writes lets Node fold them into one tick, however long a synchronous loop lasts.
    callback = (error) => {
      if (error && stream.listenerCount?.('error') === 0) stream.once?.('error', ignore);
    };
    callbacks.set(stream, callback);
  }
  try {
    stream.write(text as string, callback);
  } catch {
    // There is nowhere left to report a broken output.
  }
}
