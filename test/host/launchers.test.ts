import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { inShell } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const PROGRAM = `
import { Manager } from 'footlights';
const bar = new Manager().counter({ format: 'bar {n}', initial: 3 });
bar.refresh();
console.log('drawn');
await gate('end');
`;

async function expectPlainLines(shell) {
  await shell.sees('drawn');
  expect(shell.text).not.toContain('bar');
  shell.open('end');
  await shell.sees('bar 3');
  expect(shell.screen.hasHadMargins).toBe(false);
}

// The variables are those that turbo 2.5 and 2.11 give a task.
test.each([
  ['stream', { TURBO_HASH: '9ba3ea2178c84b16' }],
  ['TUI', { TURBO_HASH: '9ba3ea2178c84b16', TURBO_IS_TUI: 'true' }],
])("turbo's %s gets plain lines", async (_name, env) => {
  await expectPlainLines(await inShell(PROGRAM, { env }));
});

describe.runIf(process.platform === 'linux' && spawnSync('timeout', ['9', 'true']).status === 0)('timeout', () => {
  test.each([
    'timeout 60 node main.mjs',
    `sh -c 'timeout 60 node main.mjs; true'`,
    `bash -c 'timeout 60 sh -c "node main.mjs; true"; true'`,
  ])('shows a live bar: %s', async (command) => {
    const shell = await inShell(PROGRAM, { command });
    await eventually(() => expect([shell.rows.at(-1), shell.reserved]).toEqual(['bar 3', 1]));
    shell.open('end');
    expect([await shell.status(), shell.output, shell.reserved]).toEqual([0, ['drawn', 'bar 3'], 0]);
  });

  test.each([
    'timeout 60 node main.mjs &',
    `sh -c 'timeout 60 node main.mjs; true' &`,
    `sh -c 'timeout 60 node main.mjs &'`,
    'node main.mjs & cat',
  ])('pins no rows in the background: %s', async (command) => {
    await expectPlainLines(await inShell(PROGRAM, { command }));
  });

  test('leaves the final row when the time is up', async () => {
    const source = `${PROGRAM.replace("await gate('end');", '')} process.kill(process.ppid, 'SIGALRM'); await gate('end');`;
    const shell = await inShell(source, { command: `sh -c 'timeout 60 node main.mjs; exit $?'` });
    await eventually(() => expect(shell.output).toEqual(['drawn', 'bar 3 stopped']));
    expect([await shell.status(), shell.reserved]).toEqual([124, 0]);
  });
});
