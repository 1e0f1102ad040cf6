import { builtins } from './builtins.js';
import { listProc, readProc } from './proc.js';
import { hasProc } from './runtime.js';

function childrenOf(id: number): number[] {
  // Node starts its own children from the main thread. Workers, and other programs, may use any.
  const lists = listProc(`${id}/task`)?.map((thread) => readProc(`${id}/task/${thread}/children`));
  return (lists?.join(' ').match(/\d+/g) ?? []).map(Number);
}

/** Only Linux tells, through /proc. */
export function descendantsOf(id: number): number[] {
  return childrenOf(id).flatMap((child) => [child, ...descendantsOf(child)]);
}

/** The descendants of this process, walked again only if some process has been started. Some may have ended. */
export class OwnDescendants {
  #ids: readonly number[] = [];
  #newest: string | undefined;
  #isSettled = false;

  list(): readonly number[] {
    const newest = readProc('sys/kernel/ns_last_pid');
    const isSameNewest = newest !== undefined && newest === this.#newest;
    if (isSameNewest && this.#isSettled) return this.#ids;
    const ids = descendantsOf(process.pid);
    // Two walks must agree, since one can miss a process that is starting, or whose parent has a thread that is ending.
    this.#isSettled = isSameNewest && `${ids}` === `${this.#ids}`;
    this.#newest = newest;
    this.#ids = ids;
    return this.#ids;
  }
}

/** Without /proc it asks `ps`, which is too slow to do often. */
export function findDescendants(pid: number): number[] {
  if (hasProc() || process.platform === 'win32') return descendantsOf(pid);
  const { stdout } = builtins.childProcess().spawnSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' });
  const processes = (stdout ?? '').split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  const found = new Set([pid]);
  for (const member of found)
    for (const [child, parent] of processes) if (parent === member) found.add(child as number);
  return [...found].slice(1);
}

export function terminate(pids: readonly number[]): void {
  for (const pid of pids) {
    try {
      process.kill(pid, 'SIGTERM');
    } catch {
      // It has ended.
    }
  }
}
