import type { OutputStream } from '../../support/safe-write.js';

export type Chunk = string | Uint8Array;

export interface WriteListener {
  /** The chunk is about to go to the terminal. */
  before(chunk: Chunk): void;
  after(): void;
}

type Method = (...args: unknown[]) => unknown;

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
  const methods = stream as Record<string, Method>;
  const original = methods[name] as Method;
  const wasOwn = Object.hasOwn(stream, name);
  let isActive = true;
  function watched(this: unknown, ...args: unknown[]): unknown {
    if (!isActive) return original.apply(this, args);
    listener.before(read(args[0], args[1]));
    try {
      return original.apply(this, args);
    } finally {
      listener.after();
    }
  }
  // A test's spy stays a spy.
  Reflect.set(stream, name, Object.setPrototypeOf(watched, original));
  return () => {
    isActive = false;
    // Whoever has wrapped ours since keeps calling it, and it then only passes on.
    if (methods[name] !== watched) return;
    if (wasOwn) methods[name] = original;
    else Reflect.deleteProperty(stream, name);
  };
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
