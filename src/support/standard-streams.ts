// Merely reading `process.stdout` or `process.stderr` makes a pipe non-blocking, for every process that shares it.
// So where they are pipes, they are read only once the program has done so.
import { builtins } from './builtins.js';
import { isBrowser, isNode } from './runtime.js';
import { type OutputStream, safeWrite } from './safe-write.js';

export type StandardDescriptor = 1 | 2;

interface ProcessInternals {
  _getActiveHandles?(): { readonly fd?: unknown }[];
}

const FILE_TYPE_MASK = 0o170000;
const FIFO_AND_SOCKET = [0o010000, 0o140000];

const nameOf = (descriptor: StandardDescriptor): 'stdout' | 'stderr' => (descriptor === 1 ? 'stdout' : 'stderr');

export interface FileStat {
  readonly mode: number;
  readonly rdev: number;
  /** The same for all descriptors of one file. Missing for Windows' pipes and consoles. */
  readonly identity: string | undefined;
  isFIFO(): boolean;
}

/**
 * By bigints, since the usual results share a buffer with `realpathSync`. If that finds a pipe there it stops following
 * links, and the program's next import of a linked package, as all are under pnpm, fails.
 */
export function statOf(file: number | string): FileStat | undefined {
  try {
    const { fstatSync, statSync } = builtins.fs();
    const stats = typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    const identity = stats.ino ? `${stats.dev} ${stats.ino}` : undefined;
    return { mode: Number(stats.mode), rdev: Number(stats.rdev), identity, isFIFO: () => stats.isFIFO() };
  } catch {
    return undefined;
  }
}

/** By the mode, since `isFIFO()` is always false on Windows. */
export function isPiped(descriptor: number): boolean {
  return FIFO_AND_SOCKET.includes((statOf(descriptor)?.mode ?? 0) & FILE_TYPE_MASK);
}

/** Node's getter for the stream, if calling it would change the pipe. Nothing public tells whether it has been called. */
function unusedGetter(descriptor: StandardDescriptor): (() => OutputStream) | undefined {
  if (isBrowser || !isNode() || process.platform === 'win32' || !isPiped(descriptor)) return undefined;
  const { get } = Object.getOwnPropertyDescriptor(process, nameOf(descriptor)) ?? {};
  if (!get?.name.startsWith('getStd') || !builtins.threads().isMainThread) return undefined;
  const handles = (process as ProcessInternals)._getActiveHandles?.();
  return handles?.every(({ fd }) => fd !== descriptor) ? get : undefined;
}

/** Calls `listener` with Node's stream: now, or when the program first reads it. */
export function whenOpen(descriptor: StandardDescriptor, listener: (stream: OutputStream) => void): void {
  const name = nameOf(descriptor);
  const get = unusedGetter(descriptor);
  if (!get) {
    listener(process[name]);
    return;
  }
  let isTold = false;
  const apply = (): OutputStream => {
    const stream = get.call(process);
    if (!isTold) listener(stream);
    isTold = true;
    return stream;
  };
  Object.defineProperty(process, name, { get: new Proxy(get, { apply }) });
}

function writeUnopened(descriptor: StandardDescriptor, data: string | Uint8Array): void {
  let rest = data;
  try {
    if (unusedGetter(descriptor)) {
      rest = Buffer.from(data);
      while (rest.length > 0) rest = rest.subarray(builtins.fs().writeSync(descriptor, rest));
      return;
    }
  } catch (error) {
    // A pipe that is non-blocking already has nothing to lose, and Node's stream can wait for it.
    if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
  }
  safeWrite(process[nameOf(descriptor)], rest);
}

/** Stand-ins for the two streams, which do nothing until they are written to. */
export const UNOPENED: Readonly<Record<StandardDescriptor, OutputStream>> = {
  1: { write: (data) => writeUnopened(1, data) },
  2: { write: (data) => writeUnopened(2, data) },
};

/** What to use in place of `process.stdout` (1) and `process.stderr` (2). */
export function standardStream(descriptor: StandardDescriptor): OutputStream {
  return unusedGetter(descriptor) ? UNOPENED[descriptor] : process[nameOf(descriptor)];
}

/** Which of the two a stream is, if either. */
export function standardDescriptorOf(stream: OutputStream): StandardDescriptor | undefined {
  const { fd } = stream as { fd?: unknown };
  return ([1, 2] as const).find(
    (each) => stream === UNOPENED[each] || (fd === each && stream === standardStream(each)),
  );
}
