import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ownFiles } from '../support/events.js';
import { inShell, TERMINALS } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const PROGRAM = `
  import { writeFileSync } from 'node:fs';
  import { getManager } from 'footlights';
  const name = process.argv[2];
  writeFileSync(name, String(process.pid));
  await gate('start-' + name);
  const seen = new Set();
  getManager().subscribe((counters) => counters.forEach(({ desc }) => seen.add(desc)));
  const top = getManager().counter({ desc: name, format: name + ' {state}' });
  top.counter({ desc: name, format: name + ' {n}' }).update(3);
  await gate('log');
  console.log(name + ' says');
  await gate(name);
  top.close();
  if (seen.size > 1) console.log('saw ' + [...seen]);`;

const rowsOf = (...names) => names.flatMap((name) => [`${name} running`, `  ${name} 3`]);
const shows = (shell, rows) =>
  eventually(() => expect([shell.rows.slice(-rows.length), shell.reserved]).toEqual([rows, rows.length]));
const endings = (shell) =>
  shell.lines
    .map((line) => line.replace('^C', ''))
    .filter((line) => /^[abc] (done|stopped)/.test(line))
    .sort();
const pidOf = (shell, name) => Number(readFileSync(join(shell.project.path, name), 'utf8'));

/** `b` draws. They do not run with `&`, where they would ignore Ctrl-C. */
async function three(options) {
  const command = `printf 'all: A B C\\nA:\\n\\t@exec node main.mjs a\\nB:\\n\\t@exec node main.mjs b\\nC:\\n\\t@exec node main.mjs c\\n' | make -j3 -f -`;
  const shell = await inShell(PROGRAM, { command, columns: 200, ...options });
  shell.open('start-b');
  await shows(shell, rowsOf('b'));
  for (const name of 'ac') shell.open(`start-${name}`);
  await shows(shell, rowsOf('a', 'b', 'c'));
  return shell;
}

describe.each(TERMINALS)('in %s', (terminal) => {
  test('programs under make share the area, and another takes over when the one that draws ends', async () => {
    const shell = await three({ terminal });
    shell.open('log');
    await eventually(() => expect(shell.lines.filter((line) => line.endsWith('says'))).toHaveLength(3));
    shell.open('b');
    await shows(shell, rowsOf('a', 'c'));
    for (const name of 'ac') shell.open(name);
    expect([await shell.status(), shell.reserved, ownFiles(shell.project)]).toEqual([0, 0, []]);
    expect(shell.output.filter(Boolean).sort()).toEqual(['a done', 'a says', 'b done', 'b says', 'c done', 'c says']);
  });
});

test('inline, the lines of a program whose rows another draws keep nothing of them', async () => {
  const command = 'node main.mjs a & node main.mjs b; wait';
  const program = PROGRAM.replace("gate('log')", "gate('log-' + name)").replace(
    "name + ' says'",
    "[name, name, name].join('\\n')",
  );
  const shell = await inShell(program, { command: `sh -c '${command}'`, env: { FOOTLIGHTS_MODE: 'inline' } });
  shell.open('start-a');
  await shell.sees('a 3');
  shell.open('start-b');
  await shell.sees('b 3');
  // The cursor's row is free, so the second line is the one that lands on a row.
  shell.open('log-b');
  await eventually(() => expect(shell.output.slice(0, 3)).toEqual(['b', 'b', 'b']));
  for (const name of ['log-a', 'a', 'b']) shell.open(name);
  expect(await shell.status()).toBe(0);
});

test('a row that follows short ones at once is shared too', async () => {
  const rushing = PROGRAM.replace(
    'const top',
    'for (let n = 0; n < 300; n++) getManager().counter({ leave: false }).close(); const top',
  );
  const shell = await inShell(rushing, { command: 'bash -c "node main.mjs b & node main.mjs a; wait"' });
  shell.open('start-b');
  await shows(shell, rowsOf('b'));
  shell.open('start-a');
  await eventually(() => expect([shell.rows.slice(-4).sort(), shell.reserved]).toEqual([rowsOf('a', 'b').sort(), 4]));
  for (const gate of ['log', 'a', 'b']) shell.open(gate);
  expect([await shell.status(), endings(shell), ownFiles(shell.project)]).toEqual([0, ['a done', 'b done'], []]);
});

test('Ctrl-C leaves a row for each', async () => {
  const shell = await three();
  await eventually(() => expect(shell.reserved).toBe(6));
  shell.type('\x03');
  await eventually(() =>
    expect([endings(shell), shell.reserved]).toEqual([['a stopped', 'b stopped', 'c stopped'], 0]),
  );
});

test.each([
  ['the one that draws', 'b', ['a', 'c']],
  ['another', 'a', ['b', 'c']],
])('when %s is killed, its row alone is stopped', async (_name, victim, others) => {
  const shell = await three();
  process.kill(pidOf(shell, victim), 'SIGKILL');
  await eventually(() => expect(endings(shell)).toContain(`${victim} stopped`));
  await eventually(() => expect(shell.rows.slice(-4)).toEqual(rowsOf(...others)));
  for (const gate of ['log', ...others]) shell.open(gate);
  await shell.status();
  expect([endings(shell), shell.reserved]).toEqual([
    [`${victim} stopped`, ...others.map((name) => `${name} done`)].sort(),
    0,
  ]);
});

test.each([
  ['in suspend()', `bar; getManager().suspend(runChild)`],
  ['once its parent’s rows have ended', `bar.close(); runChild()`],
])('a child that runs %s draws its own rows', async (_name, code) => {
  const shell = await inShell({
    main: `
      import { execSync } from 'node:child_process';
      import { getManager } from 'footlights';
      const runChild = () => execSync('node child.mjs a', { stdio: 'inherit' });
      const bar = getManager().counter();
      ${code};`,
    child: PROGRAM,
  });
  shell.open('start-a');
  await shows(shell, rowsOf('a'));
  for (const gate of ['log', 'a']) shell.open(gate);
  expect([await shell.status(), endings(shell)]).toEqual([0, ['a done']]);
});

test.runIf(process.platform === 'linux')(
  'a job that Ctrl-Z has stopped does not keep the next from drawing',
  async () => {
    const shell = await inShell(PROGRAM, { command: 'node main.mjs a' });
    for (const name of 'ab') shell.open(`start-${name}`);
    await shows(shell, rowsOf('a'));
    shell.type('\x1a');
    await shell.status();
    await shell.enter('node main.mjs b');
    await shows(shell, rowsOf('b'));
    process.kill(pidOf(shell, 'a'), 'SIGKILL');
  },
);
