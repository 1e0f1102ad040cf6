import { builtins } from '../support/builtins.js';
import { type OutputStream, safeWrite } from '../support/safe-write.js';

const FILE_TYPE_MASK = 0o170000;
const FIFO_AND_SOCKET = [0o010000, 0o140000];

function statOf(descriptor: number): { mode: number; rdev: number } | undefined {
  try {
    return builtins.fs().fstatSync(descriptor);
  } catch {
    return undefined;
  }
}

/** By the mode, since `isFIFO()` is always false on Windows. */
export function isPiped(descriptor: number): boolean {
  return FIFO_AND_SOCKET.includes((statOf(descriptor)?.mode ?? 0) & FILE_TYPE_MASK);
}

export function descriptorOf(stream: OutputStream): number | undefined {
  const { fd } = stream as { fd?: unknown };
  return stream.isTTY && typeof fd === 'number' ? fd : undefined;
}

/** The device number of a terminal stream, which is the same for every stream on that terminal. */
export function deviceOf(stream: OutputStream): number | undefined {
  const descriptor = descriptorOf(stream);
  return descriptor === undefined ? undefined : statOf(descriptor)?.rdev;
}

/** Those of `process.stdout` and `process.stderr` that write to this terminal. */
export function standardStreamsOn(device: number | undefined): OutputStream[] {
  if (device === undefined) return [];
  // Merely reading `process.stdout` makes a pipe non-blocking.
  const terminals = [1, 2].filter(builtins.tty().isatty).map((fd) => (fd === 1 ? process.stdout : process.stderr));
  return terminals.filter((stream) => deviceOf(stream) === device);
}

/** True while this process has the terminal in raw mode, as a prompt does. Call `standardStreamsOn` first. */
export function isReadingKeys(): boolean {
  const terminals = [0, 1, 2].filter(builtins.tty().isatty);
  // Merely reading `process.stdin` makes it non-blocking, so it is only read once its handle is there.
  const handles = process.getActiveResourcesInfo?.().filter((name) => name === 'TTYWrap') ?? [];
  return terminals[0] === 0 && handles.length >= terminals.length && process.stdin.isRaw;
}

export function writeFully(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let offset = 0; offset < bytes.length; ) {
    try {
      offset += builtins.fs().writeSync(descriptor, bytes, offset);
    } catch (error) {
      // Another process may have made the terminal non-blocking, and half a frame must not be left there.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
    }
  }
}

let windowsConsole: OutputStream | undefined;

/** Writes past whatever has wrapped the standard stream's `write`, which could hold a frame back or react to it. */
export function writeDirectly(descriptor: number, text: string): void {
  // Windows' console needs the conversion to UTF-16 that only a TTY stream does.
  if (process.platform === 'win32') windowsConsole ??= new (builtins.tty().WriteStream)(descriptor);
  if (windowsConsole) safeWrite(windowsConsole, text);
  else writeFully(descriptor, text);
}
