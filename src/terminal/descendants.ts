// Which descendants of this process have the terminal. Only Linux tells, through /proc.
import { followProc, listProc, readProc, readStat } from '../support/proc.js';
import { statOf } from '../support/standard-streams.js';

/** The access mode is the last two bits of the octal flags. */
const READ_ONLY = /^flags:\s+\d*[04]$/m;

/** True if the terminal is the process's stdout, or it has opened /dev/tty. Services keep stderr for life, unused. */
export function hasTerminal(id: number, device: number): boolean {
  if (statOf(`/proc/${id}/fd/1`)?.rdev === device) return true;
  const isDevTty = (name: string): boolean => name !== '2' && followProc(`${id}/fd/${name}`) === '/dev/tty';
  // Another user's process, such as sudo, does not show its descriptors, and may well have it.
  const mayHaveIt = listProc(`${id}/fd`)?.some(isDevTty) ?? true;
  const stat = mayHaveIt ? readStat(id) : undefined;
  return stat?.terminal === device && !stat.hasEnded;
}

/** True if it writes to the terminal, and has opened that again only to read keys, since its stdin is for the text. */
export function isPager(id: number, device: number): boolean {
  if (statOf(`/proc/${id}/fd/1`)?.rdev !== device) return false;
  const paths = ['/dev/tty', followProc(`${id}/fd/1`)];
  const others = listProc(`${id}/fd`)?.filter(
    (name) => Number(name) > 2 && paths.includes(followProc(`${id}/fd/${name}`)),
  );
  return others?.some((name) => READ_ONLY.test(readProc(`${id}/fdinfo/${name}`) ?? '')) ?? false;
}

/** True if the process has written nothing yet, to any file. libuv writes one byte to a pipe as it forks. */
export function isSilent(id: number): boolean {
  const counts = readProc(`${id}/io`);
  return counts === undefined ? (readStat(id)?.hasEnded ?? true) : /^wchar: [01]$/m.test(counts);
}
