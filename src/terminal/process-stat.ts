import { builtins } from '../support/builtins.js';

export interface ProcessStat {
  readonly group: number;
  /** The device number of the controlling terminal. */
  readonly terminal: number;
  readonly foregroundGroup: number;
  /** Grows whenever a child process has ended. */
  readonly childFaults: number;
}

let isAvailable = process.platform === 'linux';
let buffer: Buffer | undefined;

/** What Linux tells of this process; undefined elsewhere, and where reading it is not allowed. */
export function readProcessStat(): ProcessStat | undefined {
  if (!isAvailable) return undefined;
  try {
    // Deno would ask the user for permission.
    if ('Deno' in globalThis) throw new Error('not asked for');
    const fs = builtins.fs();
    buffer ??= Buffer.allocUnsafeSlow(256);
    const descriptor = fs.openSync('/proc/self/stat', 'r');
    const text = buffer.toString('latin1', 0, fs.readSync(descriptor, buffer));
    fs.closeSync(descriptor);
    const fields = text.slice(text.lastIndexOf(')') + 2).split(' ', 9);
    const [, , group = 0, , terminal = 0, foregroundGroup = 0, , , childFaults = 0] = fields.map(Number);
    return { group, terminal, foregroundGroup, childFaults };
  } catch (error) {
    isAvailable = (error as NodeJS.ErrnoException).code === 'EMFILE';
    return undefined;
  }
}

/** The device number of a terminal stream, which is the same for every stream on that terminal. */
export function deviceOf(stream: { isTTY?: boolean; fd?: unknown }): number | undefined {
  if (!stream.isTTY || typeof stream.fd !== 'number') return undefined;
  try {
    return builtins.fs().fstatSync(stream.fd).rdev;
  } catch {
    return undefined;
  }
}

export function isInBackground(device: number | undefined): boolean {
  const stat = device === undefined ? undefined : readProcessStat();
  if (stat === undefined || stat.terminal !== device) return false;
  return stat.foregroundGroup > 0 && stat.foregroundGroup !== stat.group;
}
