import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inShell, isWideRun, TERMINAL_SETUPS, TERMINALS } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const BARS = 3;
const program = (lines, body) => `
  import { Manager } from 'footlights';
  const manager = new Manager({ defaults: { format: '{desc} |{bar}| {ncols}x{nrows}', leave: false } });
  let logged = 0;
  const log = () => console.log('line ' + logged++ + '.');
  const bars = ['A', 'B', 'C'].map((name) => manager.counter({ total: 1e12, initial: 1e12 - 1e10, desc: 'bar' + name }));
  while (logged < ${lines}) log();
  ${body}
  manager.stop();
  console.log('logged ' + logged);`;

const MORE = 'for (let i = 0; i < 30; i++) log();';
const WAITING = `await gate('more'); ${MORE} await gate('end');`;
const SPINNING = `const spin = (name) => { while (!isOpen(name)) { bars[0].update(); block(2); } }; spin('more'); ${MORE} spin('end');`;
// A frame follows each line. One that reaches a terminal which has just grown leaves the cursor below the margins,
// where only as many lines fit as there are bars, and how many come before the next frame must not depend on timing.
const LOGGING = `while (!isOpen('end')) { log(); bars[0].set(logged % 2 ? 8e11 : 9e11); bars[0].refresh(); await sleep(20); }`;
const SIZES = {
  narrower: [50, 16],
  'much narrower': [34, 16],
  wider: [110, 16],
  shorter: [80, 9],
  'a row shorter': [80, 15],
  taller: [80, 26],
  smaller: [55, 10],
  larger: [100, 22],
  'narrower and taller': [50, 24],
};
const MAIN_SIZES = ['narrower', 'smaller', 'larger'];
const numbered = (count) => Array.from({ length: count }, (_, index) => `line ${index}.`);

async function showsBars(shell, columns, rows) {
  const whole = ['A', 'B', 'C'].map((name) => expect.stringMatching(`^bar${name} \\|.*\\| ${columns}x${rows}$`));
  await eventually(() => {
    const bottom = shell.rows.filter((row) => row !== '').slice(-BARS);
    expect(bottom).toEqual(whole);
    expect(bottom.map((row) => row.length)).toEqual([columns, columns, columns]);
  });
}

async function resize(shell, columns, rows) {
  shell.resize(columns, rows);
  await showsBars(shell, columns, rows);
}

/** Ends the program, and returns what it left and the lines that it logged. */
async function end(shell) {
  shell.open('end');
  expect(await shell.status()).toBe(0);
  await eventually(() => expect(shell.reserved).toBe(0));
  const { output } = shell;
  return { output: output.slice(0, -1), logged: numbered(Number(/^logged (\d+)$/.exec(output.at(-1))[1])) };
}

/** Each line must be there, alone on its row. Between them may be blank rows, and one old copy of the bars. */
async function endsWithEveryLine(shell) {
  const { output, logged } = await end(shell);
  expect(output.filter((line) => line.includes('line'))).toEqual(logged);
  const others = output.filter((line) => !line.includes('line'));
  expect(others.filter((line) => line !== '').slice(BARS)).toEqual([]);
  expect(others.length).toBeLessThanOrEqual(3 * BARS);
}

describe.each(TERMINAL_SETUPS)('in %s', (_name, setup) => {
  const sizes = Object.entries(SIZES).filter(
    ([name]) => (isWideRun && !setup.hasOnlyTerm) || MAIN_SIZES.includes(name),
  );
  const cases = sizes.flatMap(([name, size]) => [
    [name, 'full', size, 40, WAITING],
    [name, 'nearly empty', size, 3, WAITING],
    ...(['smaller', 'larger'].includes(name) ? [[name, 'full and the loop synchronous', size, 40, SPINNING]] : []),
  ]);

  test.each(cases)('%s, with the screen %s', async (_name, _state, size, lines, body) => {
    const shell = await inShell(program(lines, body), setup);
    await shell.sees(`line ${lines - 1}.`);
    await showsBars(shell, 80, 16);
    await resize(shell, ...size);
    shell.open('more');
    await shell.sees(`line ${lines + 29}`);
    await endsWithEveryLine(shell);
  });

  test('narrowing, logging and widening joins no lines', async () => {
    const shell = await inShell(program(20, WAITING), setup);
    await shell.sees('line 19.');
    await showsBars(shell, 80, 16);
    await resize(shell, 60, 12);
    shell.open('more');
    await shell.sees('line 49');
    await resize(shell, 90, 20);
    await endsWithEveryLine(shell);
  });

  test('narrowing puts no blank rows between lines that were written among frames', async () => {
    const writers = `[console.log, console.error, (line) => manager.log(line), (line) => process.stdout.write(line + '\\n')]`;
    const body = `for (const write of ${writers}) for (let i = 0; i < 2; i++) { write('line ' + logged++ + '.'); bars[0].refresh(); }`;
    const shell = await inShell(program(0, `${body} await gate('end');`), { ...setup, rows: 24 });
    await shell.sees('line 7.');
    await showsBars(shell, 80, 24);
    await resize(shell, 50, 24);
    const last = shell.rows.indexOf('line 7.');
    expect(shell.rows.slice(last - 4, last + 1)).toEqual(numbered(8).slice(-5));
    await endsWithEveryLine(shell);
  });

  test.each([
    ['narrowing', (step) => [80 - 3 * step, 16]],
    ['shrinking', (step) => [80 - 2 * step, 16 - Math.floor(step / 2)]],
    ['growing', (step) => [80 + 2 * step, 16 + step]],
    ['to and fro', (step) => [80 + (step % 2 ? -step : step), 16 + (step % 3) - 1]],
  ])('a %s drag while the program logs erases no line', async (_name, sizeAt) => {
    const shell = await inShell(program(30, LOGGING), setup);
    await shell.sees('line 30.');
    await showsBars(shell, 80, 16);
    for (let step = 1; step <= 12; step++) {
      // Three lines take 60 ms.
      const last = Number([...shell.text.matchAll(/line (\d+)/g)].at(-1)[1]);
      shell.resize(...sizeAt(step));
      await shell.sees(`line ${last + 3}.`);
    }
    await showsBars(shell, ...sizeAt(12));
    // A line that is on its way as the size changes can land on a bar, which on a busy machine happens at any step.
    const { output, logged } = await end(shell);
    expect(output.join('\n').match(/line \d+\./g)).toEqual(logged);
  });
});

test.each(Object.entries(SIZES))('%s, with lines logged before xterm.js tells of it', async (_name, size) => {
  const shell = await inShell(program(40, WAITING));
  await shell.sees('line 39.');
  await showsBars(shell, 80, 16);
  shell.screen.xterm.resize(...size);
  shell.open('more');
  await shell.sees('line 69');
  await resize(shell, ...size);
  await endsWithEveryLine(shell);
});

describe.each(TERMINALS.filter((name) => name === 'xterm' || name === 'kitty'))(
  'in %s, where it is known',
  (terminal) => {
    const waits = { idle: ['await sleep', 'await gate'], blocked: ['block', 'gateSync'] };
    const sizes = Object.entries(SIZES).filter(([name]) => isWideRun || MAIN_SIZES.includes(name));
    const cases = sizes.flatMap(([name, size]) => [
      [name, 40, 'idle', size],
      [name, 3, 'idle', size],
      ...(name === 'narrower' ? [[name, 40, 'blocked', size]] : []),
    ]);

    test.each(cases)('%s, after %i lines and %s, leaves nothing of the bars', async (_name, lines, state, size) => {
      const [pause, wait] = waits[state];
      // A spinner has the thread started, which sees the resize during a block.
      const body = `manager.counter({ format: '{spinner}' }).close(); bars[0].refresh();
      ${pause}(1200); (await import('node:fs')).writeFileSync('gate-quiet', '');
      ${wait}('more'); ${MORE} await gate('end');`;
      const shell = await inShell(program(lines, body), { terminal });
      await eventually(() => expect(existsSync(join(shell.project.path, 'gate-quiet'))).toBe(true));
      shell.resize(...size);
      // The thread cannot lay rows out, and cuts them to the new width.
      const cut = ['A', 'B', 'C'].map((name) => expect.stringMatching(`^bar${name} .{${size[0] - 5}}$`));
      if (state === 'idle') await showsBars(shell, ...size);
      else await eventually(() => expect([shell.lines.slice(-BARS), shell.reserved]).toEqual([cut, BARS]));
      shell.open('more');
      await shell.sees(`line ${lines + 29}`);
      const { output, logged } = await end(shell);
      expect(output.filter(Boolean)).toEqual(logged);
    });
  },
);

test.each([
  ['a terminal that was started from VS Code', { VTE_VERSION: 7000 }, ''],
  ['a program whose stdout comes back through a pipe', {}, ' | cat'],
])('the cursor is not taken back in %s', async (_name, env, pipe) => {
  const body = `await sleep(1200); (await import('node:fs')).writeFileSync('gate-quiet', ''); await gate('end');`;
  const shell = await inShell(program(40, body), { env, command: `node main.mjs${pipe}` });
  await eventually(() => expect(existsSync(join(shell.project.path, 'gate-quiet'))).toBe(true));
  // Only the program hears of it, so nothing has drifted, and going up would erase lines.
  shell.pty.resize(50, 16);
  await showsBars(shell, 50, 16);
  await endsWithEveryLine(shell);
});
