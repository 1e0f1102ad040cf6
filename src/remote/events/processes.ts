import { builtins } from '../../support/builtins.js';
import { readStat } from '../../support/proc.js';

let host: string | undefined;

/** A process id means something only on its own machine, or in its own container. */
export function thisHost(): string {
  try {
    host ??= builtins.os().hostname();
  } catch {
    host = '';
  }
  return host;
}

/** True only when a process of this host is known to have ended. */
export function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return readStat(pid)?.hasEnded ?? false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** A name that no other writer or file has. */
export const uniqueName = (): string => Math.random().toString(36).slice(2, 10);
