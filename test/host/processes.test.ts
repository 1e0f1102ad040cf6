import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readStat } from '../../src/support/proc.js';
import { OwnDescendants } from '../../src/support/process-tree.js';
import { temporaryFolder } from '../support/programs.js';

function start(command, args) {
  const child = spawn(command, args);
  onTestFinished(() => child.stdin.end());
  return child;
}

describe.runIf(process.platform === 'linux')('what /proc tells', () => {
  test('a grandchild is found at once, however long the list has stood', async () => {
    const descendants = new OwnDescendants();
    const shell = start('sh', ['-c', 'read go; sh -c "echo \\$\\$; read end"; :']);
    for (let look = 0; look < 5; look++) expect(descendants.list()).toContain(shell.pid);
    shell.stdin.write('\n');
    const [grandchild] = await once(shell.stdout, 'data');
    expect(descendants.list()).toContain(Number(grandchild));
  });

  test('a name with spaces and parentheses moves no field', () => {
    const path = join(temporaryFolder(), 'a) Z 1 (é');
    symlinkSync('/bin/sh', path);
    const { pid } = start(path, ['-c', 'read end']);
    expect(readStat(pid)).toMatchObject({ name: 'a) Z 1 (é', parent: process.pid, hasEnded: false });
  });

  test('a process that has gone has no facts', async () => {
    const child = spawn('true');
    await once(child, 'exit');
    expect(readStat(child.pid)).toBeUndefined();
  });
});
