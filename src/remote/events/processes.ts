import { builtins } from '../../support/builtins.js';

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

/** Linux keeps the id of a dead process until its parent, which may be blocked, has asked for its status. */
function isZombie(pid: number): boolean {
  try {
    return (
      process.platform === 'linux' && /\) Z [^)]*$/.test(builtins.fs().readFileSync(`/proc/${pid}/stat`, 'latin1'))
    );
  } catch {
    return false;
  }
}

/** True only when a process of this host is known to have ended. */
export function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return isZombie(pid);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** A name that no other writer or file has. */
export const uniqueName = (): string => Math.random().toString(36).slice(2, 10);
