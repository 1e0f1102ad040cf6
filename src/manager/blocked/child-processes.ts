// What the program's child processes are doing with the terminal. Only Linux tells, through /proc.
import { builtins } from '../../support/builtins.js';
import { isFullScreenProgram } from '../../terminal/job-control.js';

function childrenOf(id: number): number[] {
  const { readdirSync, readFileSync } = builtins.fs();
  // Node starts children from its main thread. Other programs may use any of theirs.
  const threads = id === process.pid ? [id] : readdirSync(`/proc/${id}/task`);
  const lists = threads.map((thread) => readFileSync(`/proc/${id}/task/${thread}/children`, 'latin1'));
  return (lists.join(' ').match(/\d+/g) ?? []).map(Number);
}

function writesTo(id: number, device: number): boolean {
  const { readFileSync, statSync } = builtins.fs();
  const isOnTerminal = [1, 2].some(
    (fd) => statSync(`/proc/${id}/fd/${fd}`, { throwIfNoEntry: false })?.rdev === device,
  );
  return isOnTerminal && !readFileSync(`/proc/${id}/cmdline`, 'latin1').includes('\0# footlights');
}

function hasDescendant(id: number, isMatch: (id: number) => boolean): boolean {
  return childrenOf(id).some((child) => {
    try {
      return isMatch(child) || hasDescendant(child, isMatch);
    } catch {
      // It has just ended, or belongs to another user.
      return false;
    }
  });
}

/**
 * An editor or a pager takes the whole screen. Inline rows are also in the way of any child that prints, since
 * nothing removes them before it does.
 */
export function isScreenTakenByChild(device: number, isInline: boolean): boolean {
  try {
    return hasDescendant(process.pid, (id) => isFullScreenProgram(id) || (isInline && writesTo(id, device)));
  } catch {
    return isInline;
  }
}
