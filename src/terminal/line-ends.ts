// Knows, without patching a stream, that what was last written to it was a whole line. When in doubt it says no.
import type { OutputStream } from '../support/safe-write.js';

const lineEnds = new WeakMap<OutputStream, number>();
const companion = (): void => {};

export const bytesOf = (stream: OutputStream): number => (stream as { bytesWritten?: number }).bytesWritten ?? 0;

export function noteLineEnd(stream: OutputStream): void {
  lineEnds.set(stream, bytesOf(stream));
}

/** Never for a stream whose writes go uncounted, as they do on Bun. */
export function endsWithLine(stream: OutputStream): boolean {
  return (
    'bytesWritten' in stream && process.versions.bun === undefined && bytesOf(stream) === (lineEnds.get(stream) ?? 0)
  );
}

/** Node's console holds this listener just while it writes a line, unless the stream has one of its own. */
const isConsoles = (event: unknown, listener: () => void): boolean => event === 'error' && listener.name === 'noop';

/** Notes the lines of `console.log` and its like. Returns what undoes it. */
export function watchConsole(stream: OutputStream & Partial<NodeJS.EventEmitter>): () => void {
  const before = (event: unknown, listener: () => void): void => {
    // Node 20 does not tell when a stream loses the only listener of an event.
    if (isConsoles(event, listener)) stream.on?.('error', companion);
  };
  const after = (event: unknown, listener: () => void): void => {
    if (!isConsoles(event, listener)) return;
    stream.removeListener?.('error', companion);
    noteLineEnd(stream);
  };
  stream.on?.('newListener', before).on('removeListener', after);
  return () => {
    stream.removeListener?.('newListener', before).removeListener('removeListener', after);
    stream.removeListener?.('error', companion);
  };
}
