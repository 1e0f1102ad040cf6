import { readInboxName } from '../../remote/events/folder.js';
import { builtins } from '../../support/builtins.js';
import type { OutputStream } from '../../support/safe-write.js';
import { descriptorOf, deviceOf } from '../../terminal/descriptors.js';
import { jobOf } from '../../terminal/job-control.js';

/** Where a manager's rows go as events. */
export interface Routes {
  /** To its stream, in place of rows. */
  readonly isJson?: boolean;
  /** To a file of the user's, beside what it shows. */
  readonly file?: string | undefined;
  /** To the process that handed out the variable, which shows them. */
  readonly parentInbox?: string | undefined;
  /** To the program that draws on this terminal, if that is another. */
  readonly terminal?: number | undefined;
}

/** What FOOTLIGHTS_EVENTS asks for. An inbox that has closed asks for nothing. */
export function routesOfVariable(path: string | undefined, mayReport: boolean): Routes {
  if (!path) return {};
  // The program may change its directory.
  if (!readInboxName(path)) return { file: process.getBuiltinModule('node:path').resolve(path) };
  try {
    builtins.fs().accessSync(path, builtins.fs().constants.W_OK);
    return mayReport ? { parentInbox: path } : {};
  } catch {
    return {};
  }
}

/** The device of a real terminal. Windows does not tell one console from another. */
export function terminalOf(stream: OutputStream): number | undefined {
  const descriptor = descriptorOf(stream);
  const isReal = descriptor !== undefined && process.platform !== 'win32' && builtins.tty().isatty(descriptor);
  // Deno would ask the user for permission to write the files.
  return isReal && !('Deno' in globalThis) ? deviceOf(stream) : undefined;
}

/** A job that is stopped, or in the background, must not keep the seat from the one that runs next. */
export const seatNameOf = (device: number): string => `${device}-${jobOf(device) ?? 0}`;
