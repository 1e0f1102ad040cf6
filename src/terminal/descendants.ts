// Which descendants of this process have the terminal. Only Linux tells, through /proc.
import { builtins } from '../support/builtins.js';
import { statOf } from '../support/standard-streams.js';
import { readStat } from './job-control.js';

function isDevTty(path: string): boolean {
  try {
    return builtins.fs().readlinkSync(path) === '/dev/tty';
  } catch {
    return false;
  }
}

/** True if the terminal is the process's stdout, or it has opened /dev/tty. Services keep stderr for life, unused. */
export function hasTerminal(id: number, device: number): boolean {
  const folder = `/proc/${id}/fd`;
  try {
    if (statOf(`${folder}/1`)?.rdev === device) return true;
    return (
      builtins
        .fs()
        .readdirSync(folder)
        .some((name) => name !== '2' && isDevTty(`${folder}/${name}`)) && readStat(id)?.terminal === device
    );
  } catch {
    // Another user's process, such as sudo, may well have it.
    const stat = readStat(id);
    return stat?.terminal === device && !stat.hasEnded;
  }
}

/** True if the process has written nothing yet, to any file. libuv writes one byte to a pipe as it forks. */
export function isSilent(id: number): boolean {
  try {
    return /^wchar: [01]$/m.test(builtins.fs().readFileSync(`/proc/${id}/io`, 'utf8'));
  } catch {
    return readStat(id)?.hasEnded ?? true;
  }
}
