import type { OutputStream } from './safe-write.js';
import { wrapMethod } from './wrap-method.js';

export type Chunk = string | Uint8Array;

export interface WriteListener {
  /** The chunk is about to go to the terminal. */
  before(chunk: Chunk): void;
  after(): void;
}

function chunkOf(data: unknown, encoding: unknown): Chunk {
  if (typeof data !== 'string') return data instanceof Uint8Array ? data : '';
  const isOther = encoding !== 'utf8' && typeof encoding === 'string' && Buffer.isEncoding(encoding);
  return isOther ? Buffer.from(data, encoding) : data;
}

function batchOf(entries: unknown): Chunk {
  const parts = entries as readonly { chunk: unknown; encoding: unknown }[];
  return Buffer.concat(parts.map(({ chunk, encoding }) => Buffer.from(chunkOf(chunk, encoding))));
}

function hook(stream: object, name: string, read: typeof chunkOf, listener: WriteListener): () => void {
  return wrapMethod(stream, name, ([data, encoding], write) => {
    listener.before(read(data, encoding));
    try {
      return write();
    } finally {
      listener.after();
    }
  });
}

/**
 * Tells the listener of each write, which goes on unchanged. Returns what undoes it. `isBelowWrappers` watches the
 * methods that implement a Writable: other libraries wrap `write` to hold output back, or keep a reference to it.
 */
export function watchWrites(stream: OutputStream, isBelowWrappers: boolean, listener: WriteListener): () => void {
  if (!isBelowWrappers) return hook(stream, 'write', chunkOf, listener);
  const undoers = [hook(stream, '_write', chunkOf, listener)];
  if (Reflect.get(stream, '_writev')) undoers.push(hook(stream, '_writev', batchOf, listener));
  return () => {
    for (const undo of undoers) undo();
  };
}
