import { expect, test } from 'vitest';
import { inShell } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const START = `import { Manager } from 'footlights'; const manager = new Manager();`;

test('more bars than rows take half the screen, and all are left at the end', async () => {
  const shell = await inShell(
    `${START} for (let i = 0; i < 30; i++) manager.counter({ format: 'bar ' + i }); await gate('end');`,
    { rows: 8 },
  );
  await eventually(() => expect(shell.rows.slice(-5)).toEqual(['', 'bar 0', 'bar 1', 'bar 2', '… and 27 more']));
  shell.open('end');
  await shell.status();
  expect(shell.output).toEqual(Array.from({ length: 30 }, (_, index) => `bar ${index}`));
});

test('wide and hostile text keeps to its row', async () => {
  const shell = await inShell(
    `${START} manager.counter({ total: 2, desc: '\\x1b[31m\\x1b[2J\\n' + '漢👍e\\u0301'.repeat(40) }); await gate('end');`,
    { columns: 61 },
  );
  await eventually(() => expect(shell.rows.at(-1)).toMatch(/^\\x1b\[2J\\n.*….*漢👍.*: .*\| 0\/2 \[.*it\/s\]$/u));
  expect([shell.screen.cell(15, 0).getFgColor(), shell.rows.filter(Boolean).length]).toEqual([1, 2]);
  shell.open('end');
  await shell.status();
  expect(shell.screen.cell(2, 0).isFgDefault()).toBe(true);
});

test.each([
  ['', '██', 2],
  ['NO_COLOR=1', '██', -1],
  ['LC_ALL=C', '##', 2],
  ['FORCE_COLOR=1 FOOTLIGHTS_MODE=plain', '██', 2],
])('with "%s" a finished bar is %s in colour %i', async (variables, bar, color) => {
  const shell = await inShell(`${START} manager.counter({ total: 1, initial: 1, format: '{bar:2}' });`, {
    command: `${variables} node main.mjs`,
  });
  await shell.status();
  expect([shell.output, shell.screen.cell(1, 0).getFgColor()]).toEqual([[bar], color]);
});
