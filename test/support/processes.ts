import { execFileSync } from 'node:child_process';

export const pidOf = (shell) => Number(/pid (\d+)/.exec(shell.text)[1]);
export const childrenOf = (pid) =>
  execFileSync('ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .filter(([, parent]) => parent === pid)
    .map(([child]) => child);
