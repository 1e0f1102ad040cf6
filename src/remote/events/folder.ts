// The folder of our own files, and their names. Programs of different versions meet here.
import { builtins } from '../../support/builtins.js';
import { followProc } from '../../support/proc.js';
import { hasEnded, uniqueName } from './processes.js';

/** An inbox, or one of the files that go with it: the reader's id and its namespace, and for a receipt the writer's id. */
const OWN_FILE = /(?:^|[\\/])(\d+)@(\d*)\.\w+\.(tail|rows)\.footlights(?:\.(\d+)-[\w-]+|\.\w+)?$/;

export interface InboxName {
  readonly pid: number;
  readonly isLocal: boolean;
  /** True when the reader shows the output of its descendants as a tail, where lines do not last. */
  readonly isTailed: boolean;
}

let namespace: string | undefined;

/** Containers that share the folder have process ids of their own. */
function ownNamespace(): string {
  namespace ??= followProc('self/ns/pid')?.slice('pid:['.length, -1) ?? '';
  return namespace;
}

/** Undefined for any other path, such as that of a file of the user's. */
export function readInboxName(path: string): InboxName | undefined {
  const [, pid, space, kind] = OWN_FILE.exec(path) ?? [];
  return pid === undefined
    ? undefined
    : { pid: Number(pid), isLocal: space === ownNamespace(), isTailed: kind === 'tail' };
}

export const newInboxPath = (folder: string, isTailed: boolean): string =>
  `${folder}${process.pid}@${ownNamespace()}.${uniqueName()}.${isTailed ? 'tail' : 'rows'}.footlights`;

export function isReaderGone(path: string): boolean {
  const name = readInboxName(path);
  return name === undefined || (name.isLocal && hasEnded(name.pid));
}

/** False when it was not there. Of several processes that try at once, only one is told true. */
export function remove(path: string): boolean {
  try {
    builtins.fs().unlinkSync(path);
    return true;
  } catch {
    return false;
  }
}

export function targetOf(link: string): string | undefined {
  try {
    return builtins.fs().readlinkSync(link);
  } catch {
    return undefined;
  }
}

/** A folder that only this user can enter, with a separator at its end, in the first place that will do. */
export function privateFolder(): string | undefined {
  const { XDG_RUNTIME_DIR, TMPDIR, TEMP } = process.env;
  const isWindows = process.platform === 'win32';
  const separator = isWindows ? '\\' : '/';
  for (const base of isWindows ? [TEMP] : [XDG_RUNTIME_DIR, TMPDIR || '/tmp']) {
    // A child may have another working directory.
    if (!base || !(isWindows || base.startsWith('/'))) continue;
    try {
      const fs = builtins.fs();
      const user = process.getuid?.();
      const folder = `${base}${separator}footlights-${user ?? 'events'}`;
      let stats = fs.lstatSync(folder, { throwIfNoEntry: false });
      // With `recursive` it is no error if another program was quicker.
      if (!stats && fs.existsSync(base)) fs.mkdirSync(folder, { mode: 0o700, recursive: true });
      stats ??= fs.lstatSync(folder);
      // On Windows the temporary folder is the user's own.
      if (stats.isDirectory() && (isWindows || (stats.uid === user && (stats.mode & 0o077) === 0)))
        return folder + separator;
    } catch {
      // The next place may do.
    }
  }
  return undefined;
}

function namesIn(folder: string): string[] {
  try {
    return builtins.fs().readdirSync(folder);
  } catch {
    return [];
  }
}

let isSwept = false;

/** Removes the files of processes that were killed, once in a run. */
export function sweep(folder: string | undefined): void {
  if (isSwept || folder === undefined) return;
  isSwept = true;
  for (const name of namesIn(folder)) {
    const owner = name.startsWith('terminal-') ? (targetOf(folder + name) ?? '') : name;
    const match = OWN_FILE.exec(owner);
    if (match && isReaderGone(owner) && (!match[4] || hasEnded(Number(match[4])))) remove(folder + name);
  }
}
