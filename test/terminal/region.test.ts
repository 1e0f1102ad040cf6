import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inShell, TERMINALS } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const START = `
import { Manager } from 'footlights';
const manager = new Manager({ defaults: { format: '{desc} {n}/{total}' } });
`;
const numbered = (count) => Array.from({ length: count }, (_, index) => `line ${index}`);

describe.each(TERMINALS)('in %s', (terminal) => {
  test('output scrolls above the bars, and every line reaches the scrollback once', async () => {
    const shell = await inShell(
      `${START}
      const outer = manager.counter(100, 'outer');
      const inner = outer.counter(5, 'inner');
      for (let i = 0; i < 100; i++) { console.log('line ' + i); outer.update(); await sleep(2); }
      await gate('end');`,
      { terminal, rows: 8 },
    );
    const picture = [...numbered(100).slice(-5), '', 'outer   100/100', '  inner 0/5'];
    await eventually(() => expect(shell.rows).toEqual(picture));
    expect(shell.reserved).toBe(2);
    shell.open('end');
    expect(await shell.status()).toBe(0);
    expect(shell.output).toEqual([...numbered(100), 'outer 100/100']);
    expect(shell.reserved).toBe(0);
  });

  test('a line written in parts, and a child process, need nothing special', async () => {
    const shell = await inShell(
      `${START}
      import { spawnSync } from 'node:child_process';
      const bar = manager.counter(3, 'bar');
      for (const part of ['one ', 'two ', 'three\\n']) { process.stdout.write(part); bar.update(); bar.refresh(); }
      spawnSync('seq', ['-f', 'line %g', '0', '39'], { stdio: 'inherit' });
      process.stdout.write('half ');
      bar.close();
      console.log('and half');`,
      { terminal },
    );
    await shell.status();
    expect(shell.output).toEqual(['one two three', ...numbered(40), 'bar 3/3', 'half and half']);
  });

  test('frames spare the text under the cursor, also when it was written around stdout', async () => {
    const shell = await inShell(
      `${START}
      import { writeSync } from 'node:fs';
      const bar = manager.counter({ leave: false });
      const draw = () => { bar.update(); bar.refresh(); };
      console.log('first'); process.stdout.write('kept\\r'); draw(); console.log();
      writeSync(1, 'kept too\\r'); draw(); console.log();`,
      { terminal, columns: 30, rows: 8 },
    );
    await shell.status();
    expect(shell.output).toEqual(['first', 'kept', 'kept too']);
  });

  test('on a fresh screen the output stays at the top, and no blank rows are left', async () => {
    const shell = await inShell(`${START} manager.counter(2, 'bar'); console.log('hello'); await gate('end');`, {
      terminal,
      rows: 6,
    });
    await eventually(() => expect(shell.rows).toEqual(['[0]node main.mjs', 'hello', '', '', '', 'bar 0/2']));
    shell.open('end');
    await shell.status();
    await eventually(() => expect(shell.rows).toEqual(['[0]node main.mjs', 'hello', 'bar 0/2', '[0]', '', '']));
  });
});

test('a synchronous loop shows its progress', async () => {
  const shell = await inShell(`${START}
    const bar = manager.counter(1e9, 'bar');
    while (!isOpen('end')) bar.update();`);
  await shell.sees(/bar [1-9]\d+\//);
  shell.open('end');
  expect(await shell.status()).toBe(0);
});

test('the timer draws the trailing update and keeps the clock going', async () => {
  const shell = await inShell(`${START}
    const bar = manager.counter({ format: '{n} at {elapsed}' });
    bar.update(); bar.update(776);
    await gate('end');`);
  await shell.sees('777 at 00:01');
});

test.each([
  ['with the helper thread', {}],
  ['without it', { FOOTLIGHTS_HELPER_THREAD: '0' }],
])('a counter that ran at full speed and then slows keeps refreshing, %s', async (_name, env) => {
  const shell = await inShell(
    `${START}
    const bar = manager.counter({ format: 'slow {slow}', fields: { slow: () => slow } });
    var slow = 0;
    for (const end = Date.now() + 700; Date.now() < end; ) for (let i = 0; i < 1e5; i++) bar.update();
    while (!isOpen('end')) { block(100); slow++; bar.update(); }`,
    { env },
  );
  await shell.sees(/slow [1-9]$/);
  await shell.sees(/slow 1[2-9]$/);
  shell.open('end');
});

test('with stdout redirected the bars still show, and the file holds nothing of ours', async () => {
  const shell = await inShell(
    `${START} manager.counter(2, 'bar'); console.log('data'); manager.log('more'); await gate('end');`,
    {
      command: 'node main.mjs > out.txt',
    },
  );
  await eventually(() => expect(shell.rows.at(-1)).toBe('bar 0/2'));
  shell.open('end');
  await shell.status();
  expect(readFileSync(join(shell.project.path, 'out.txt'), 'utf8')).toBe('data\nmore\n');
});

test('two copies of the package, on stdout and stderr, share one bar area', async () => {
  const shell = await inShell(`${START}
    import { cpSync } from 'node:fs';
    for (const name of ['dist', 'package.json']) cpSync('node_modules/footlights/' + name, 'copy/' + name, { recursive: true });
    const copy = await import('./copy/dist/index.js');
    console.log(copy.Manager === Manager ? 'same' : 'different');
    manager.counter(1, 'first');
    const second = new copy.Manager({ stream: process.stdout }).counter({ format: 'second' });
    await gate('one');
    manager.stop();
    await gate('two');`);
  await eventually(() => expect(shell.rows.slice(-2)).toEqual(['first 0/1', 'second']));
  expect(shell.reserved).toBe(2);
  shell.open('one');
  await eventually(() => expect(shell.reserved).toBe(1));
  shell.open('two');
  await shell.status();
  expect(shell.output).toEqual(['different', 'first 0/1', 'second']);
});
