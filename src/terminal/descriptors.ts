import { builtins } from '../support/builtins.js';
import { readStat } from '../support/proc.js';
import { type OutputStream, safeWrite } from '../support/safe-write.js';
import { statOf } from '../support/standard-streams.js';
import { writeFully } from '../support/write-fully.js';

/** The device number of /dev/tty on Linux, which stands for the process's own terminal. */
const DEV_TTY = 0x500;

/** A `tty.WriteStream` that the program has made has no `fd`, and only its private handle tells. */
export function descriptorOf(stream: OutputStream): number | undefined {
  const { fd, _handle } = stream as { fd?: unknown; _handle?: { fd?: unknown } | null };
  if (!stream.isTTY) return undefined;
  const descriptor = fd ?? (stream instanceof builtins.tty().WriteStream ? _handle?.fd : undefined);
  return typeof descriptor === 'number' && descriptor >= 0 ? descriptor : undefined;
}

/** The device number of a terminal stream, which is the same for every stream on that terminal. */
export function deviceOf(stream: OutputStream): number | undefined {
  const descriptor = descriptorOf(stream);
  const device = descriptor === undefined ? undefined : statOf(descriptor)?.rdev;
  return (device === DEV_TTY && readStat('self')?.terminal) || device;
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

let windowsConsole: OutputStream | undefined;

/** Writes past whatever has wrapped the standard stream's `write`, which could hold a frame back or react to it. */
export function writeDirectly(descriptor: number, text: string): void {
  // Windows' console needs the conversion to UTF-16 that only a TTY stream does.
  if (process.platform === 'win32') windowsConsole ??= new (builtins.tty().WriteStream)(descriptor);
  if (windowsConsole) safeWrite(windowsConsole, text);
  else writeFully(descriptor, text);
}
