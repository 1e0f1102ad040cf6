import { describe, expect, test } from 'vitest';
import { inShell } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const START = `
import { execSync } from 'node:child_process';
import { Manager } from 'footlights';
const manager = new Manager({ defaults: { format: '{desc} {n}' } });
const bar = manager.counter(9, 'bar');
`;
const numbered = (count) => Array.from({ length: count }, (_, index) => `line ${index}`);

describe.each(['region', 'inline'])('in %s mode', (mode) => {
  const env = { FOOTLIGHTS_MODE: mode };

  test('a line that the program left with a carriage return outlasts the bars', async () => {
    const shell = await inShell(
      `${START} process.stdout.write('step 1\\r'); bar.refresh(); bar.close(); console.log();`,
      { env },
    );
    await shell.status();
    expect(shell.output).toEqual(['bar 0', 'step 1']);
  });

  test('a readline question can be asked and edited while a bar shows', async () => {
    const shell = await inShell(
      `${START}
      import { createInterface } from 'node:readline/promises';
      const timer = setInterval(() => bar.update(), 20);
      const reader = createInterface({ input: process.stdin, output: process.stdout });
      console.log('hello ' + (await reader.question('name? ')));
      reader.close(); clearInterval(timer); bar.set(9);`,
      { env },
    );
    await shell.sees('name?');
    shell.type('wrldx\x7f\x1b[D\x1b[D\x1b[Do');
    await shell.sees(/name\? world\n+bar \d+$/);
    const seen = shell.lines.at(-1);
    await eventually(() => expect(shell.lines.at(-1)).not.toBe(seen));
    expect(shell.screen.cursor).toEqual({ row: 1, column: 8 });
    shell.type('\r');
    await shell.status();
    expect(shell.output).toEqual(['name? world', 'hello world', 'bar 9']);
  });

  test('suspend lends the whole terminal, nested and async, and takes it back after a throw', async () => {
    const shell = await inShell(
      `${START}
      await manager.suspend(async () => {
        console.log(manager.suspend(() => 'lent'));
        bar.update(); bar.refresh();
        await gate('back');
        throw new Error('oops');
      }).catch((error) => console.log(error.message));
      await gate('end');`,
      { env },
    );
    await shell.sees('lent');
    expect([shell.output, shell.reserved]).toEqual([['lent'], 0]);
    shell.open('back');
    await shell.sees(/lent\noops\n+bar 1$/);
  });
});

test('margins that a child reset, and a bar that it erased, come back', async () => {
  const shell = await inShell(`${START}
    execSync("printf '\\\\0337\\\\033[r\\\\0338\\\\033[J'; seq -f 'line %g' 0 29", { stdio: 'inherit' });
    await gate('end');`);
  await eventually(() => expect([shell.rows.slice(-3), shell.reserved]).toEqual([['line 29', '', 'bar 0'], 1]));
  shell.open('end');
  await shell.status();
  expect(shell.output).toEqual([...numbered(30), 'bar 0']);
});

test('stdin is never touched: what was typed ahead is still there for the shell', async () => {
  const shell = await inShell(`${START} await gate('end');`);
  await shell.sees('bar 0');
  shell.type('echo typed $((1 + 1))\r');
  await shell.sees('echo typed');
  shell.open('end');
  await shell.sees('\ntyped 2\n');
});

test.each([[{ TERMINAL_EMULATOR: 'JetBrains-JediTerm' }], [{ ZELLIJ: '0' }], [{ TERM_PROGRAM: 'WarpTerminal' }]])(
  '%o gets inline bars, with stdout and stderr routed above them and restored after',
  async (env) => {
    const shell = await inShell(
      `const writes = () => [process.stdout.write, process.stderr.write]; const before = writes();
    ${START}
    for (let i = 0; i < 40; i++) { (i % 2 ? console.log : console.error)('line ' + i); bar.update(); await sleep(3); }
    for (const byte of Buffer.from('\\x1b[1m€\\x1b[0m')) { process.stdout.write(Buffer.of(byte)); bar.refresh(); }
    await gate('end');
    bar.close();
    console.log(' ' + writes().every((write, index) => write === before[index]));`,
      { env },
    );
    await eventually(() => expect(shell.output).toEqual([...numbered(40), '€', 'bar 40']));
    expect(shell.reserved).toBe(0);
    shell.open('end');
    await shell.status();
    expect(shell.output).toEqual([...numbered(40), 'bar 40', '€ true']);
  },
);

test.each([[{ TERM: 'dumb' }], [{ CI: 'true' }], [{ FOOTLIGHTS_MODE: 'plain' }]])(
  '%o gets plain lines',
  async (env) => {
    const shell = await inShell(`${START} bar.update(); bar.refresh(); console.log('working'); await gate('end');`, {
      env,
    });
    await shell.sees('working');
    expect([shell.output, shell.reserved]).toEqual([['working'], 0]);
    shell.open('end');
    await shell.status();
    expect(shell.output).toEqual(['working', 'bar 1']);
  },
);

test.each(['rows 3 cols 40', 'rows 1 cols 40', 'rows 16 cols 1', 'rows 0 cols 0'])(
  'a terminal of %s works or falls back',
  async (size) => {
    const [rows, columns] = size.match(/\d+/g).map(Number);
    const shell = await inShell(
      `${START} bar.counter(1, 'child');
    for (let i = 0; i < 5; i++) { console.log('line ' + i); bar.update(); bar.refresh(); }`,
      { rows: rows || 16, command: `stty ${size}; node main.mjs; stty cols 80` },
    );
    await shell.sees('line 4');
    expect(await shell.status()).toBe(0);
    expect(shell.lines.slice(-7, -1)).toEqual([...numbered(5), columns === 1 ? 'b' : 'bar 5']);
    expect(shell.reserved).toBe(0);
  },
);

test('where bars would be inline and stdout is piped, they are plain lines', async () => {
  const shell = await inShell(`${START} console.log('piped'); await gate('end');`, {
    command: 'ZELLIJ=0 node main.mjs | cat',
  });
  await shell.sees('piped');
  expect(shell.output).toEqual(['piped']);
  shell.open('end');
  await shell.sees(/piped\nbar 0\n/);
});

test('taskbar progress is opt-in, and is cleared at the end', async () => {
  const shell = await inShell(
    `${START}
    await gate('start'); bar.update(); bar.refresh(); bar.close();
    const shown = new Manager({ taskbar: true }).counter({ total: 4, initial: 1 });
    shown.refresh(); shown.update(2); shown.refresh();`,
    { env: { WT_SESSION: 1 } },
  );
  const states = [];
  shell.screen.xterm.parser.registerOscHandler(9, (data) => states.push(data) > 0);
  shell.open('start');
  await shell.status();
  expect(states).toEqual(['4;1;25', '4;1;75', '4;0;0']);
});

test.each(['await gate', 'gateSync'])(
  'taskbar progress is sent again, as Ghostty would drop it, during %s',
  async (wait) => {
    const shell = await inShell(
      `import { Manager } from 'footlights';
    await gate('start'); new Manager({ taskbar: true }).counter({ total: 4, initial: 1, format: 'modern' }); ${wait}('end');`,
      { env: { TERM_PROGRAM: 'ghostty' } },
    );
    const states = [];
    shell.screen.xterm.parser.registerOscHandler(
      9,
      (data) => states.push(`${data} ${Math.round(performance.now())}`) > 0,
    );
    shell.open('start');
    const timeOf = (state) => Number(state.split(' ')[1]);
    await eventually(() => expect(timeOf(states.at(-1)) - timeOf(states[0])).toBeGreaterThan(2500), 14_000);
    expect(states.filter((state) => !state.startsWith('4;1;25 '))).toEqual([]);
  },
);
