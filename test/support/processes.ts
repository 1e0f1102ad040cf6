import { execFileSync, spawnSync } from 'node:child_process';

export const pidOf = (shell) => Number(/pid (\d+)/.exec(shell.text)[1]);
/** As `ps` gives it, and empty for a process that is gone. */
export const stateOf = (pid) => spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout.trim();
export const childrenOf = (pid) =>
  execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .filter(([, parent]) => parent === pid)
    .map(([child]) => child);
