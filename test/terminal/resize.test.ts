import { describe, expect, test } from 'vitest';
import { inShell, TERMINALS } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const program = (lines, body) => `
  import { Manager } from 'footlights';
  const manager = new Manager({ defaults: { format: '{desc} |{bar}| {ncols}x{nrows} {n}' } });
  let logged = 0;
  const log = () => console.log('line ' + logged++);
  while (logged < ${lines}) log();
  const bars = ['A', 'B', 'C'].map((name) => manager.counter({ total: 1e12, initial: 5e11, desc: 'bar' + name, leave: false }));
  ${body}
  manager.stop();
  console.log('logged ' + logged);`;

const WAITING = `await gate('more'); for (let i = 0; i < 30; i++) log(); await gate('end');`;
const SPINNING = `while (!isOpen('more')) bars[0].update(); for (let i = 0; i < 30; i++) log(); while (!isOpen('end')) bars[0].update();`;
const SIZES = {
  narrower: [50, 16],
  'much narrower': [34, 16],
  wider: [110, 16],
  shorter: [80, 9],
  taller: [80, 26],
  smaller: [55, 10],
  larger: [100, 22],
  'narrower and a row shorter': [50, 15],
  'narrower and taller': [50, 24],
};
const numbered = (count) => Array.from({ length: count }, (_, index) => `line ${index}`);

async function showsBars(shell, columns, rows) {
  await eventually(() => {
    const bottom = shell.rows.slice(-3);
    expect(bottom.map((row) => row.slice(0, 4))).toEqual(['barA', 'barB', 'barC']);
    for (const row of bottom) expect(row).toContain(`| ${columns}x${rows} `);
    expect(bottom.map((row) => row.length)).toEqual([columns, columns, columns]);
  });
}

describe.each(TERMINALS)('in %s', (terminal) => {
  test.each(['region', 'inline'])('in %s mode a narrowing puts no blank rows between logged lines', async (mode) => {
    const shell = await inShell(
      `import { Manager } from 'footlights';
      const manager = new Manager({ refreshMs: 0, defaults: { format: '{ncols} {n}', leave: false } });
      const listeners = () => String(['error', 'newListener', 'removeListener'].map((name) => process.stdout.listenerCount(name)));
      const before = listeners();
      let logged = 0;
      for (const log of [console.log, console.error, (line) => manager.log(line)]) {
        const bar = manager.counter();
        for (let i = 0; i < 2; i++) { log('line ' + logged++); bar.update(); bar.refresh(); }
        bar.close();
      }
      const isClean = listeners() === before;
      manager.counter();
      console.log('clean ' + isClean);
      await gate('end');`,
      { terminal, env: { FOOTLIGHTS_MODE: mode } },
    );
    await shell.sees(/clean true\n+80 0/);
    shell.resize(50, 16);
    await shell.sees(/50 0$/);
    const rows = shell.allRows ?? shell.rows;
    const first = rows.indexOf('line 0');
    expect(rows.slice(first, first + 7)).toEqual([...numbered(6), 'clean true']);
    shell.open('end');
  });

  const cases = Object.entries(SIZES).flatMap(([name, size]) => [
    [name, 'full', size, 40, WAITING],
    [name, 'nearly empty', size, 1, WAITING],
    ...(['narrower', 'smaller', 'larger'].includes(name)
      ? [[name, 'full and the loop synchronous', size, 40, SPINNING]]
      : []),
  ]);

  test.each(cases)(
    '%s, with the screen %s: no line is lost and no ghost is left',
    async (_name, _state, size, lines, body) => {
      // The bar's own clock tells that the program has been quiet for a while.
      const quiet = `const since = manager.counter({ disable: true }); while (since.snapshot().elapsedMs < 100) { bars[0].update(); await sleep(5); } bars[2].set(6e11);`;
      const shell = await inShell(program(lines, quiet + body), { terminal });
      await shell.sees('600000000000');
      shell.resize(...size);
      await showsBars(shell, ...size);
      shell.open('more');
      await shell.sees(`line ${lines + 29}`);
      shell.open('end');
      await shell.status();
      // Where it cannot be known how far rewrapping has moved the cursor, a blank line may be left.
      expect(shell.output.filter((line) => line !== '')).toEqual([...numbered(lines + 30), `logged ${lines + 30}`]);
      expect(shell.reserved).toBe(0);
    },
  );

  test('after the last bar has closed, a resize changes nothing', async () => {
    const shell = await inShell(program(20, `manager.stop(); console.log('closed'); await gate('end');`), { terminal });
    await shell.sees('closed');
    shell.resize(50, 10);
    shell.open('end');
    await shell.status();
    expect(shell.output).toEqual([...numbered(20), 'closed', 'logged 20']);
  });

  test.each([
    ['narrowing', (step) => [80 - 3 * step, 16]],
    ['growing', (step) => [80 + 2 * step, 16 + step]],
    ['to and fro', (step) => [80 + (step % 2 ? -step : step), 16 + (step % 3) - 1]],
  ])('a %s drag while the program logs erases no line', async (_name, sizeAt) => {
    const shell = await inShell(program(30, `while (!isOpen('end')) { log(); bars[0].update(); await sleep(20); }`), {
      terminal,
    });
    await showsBars(shell, 80, 16);
    for (let step = 1; step <= 12; step++) {
      // Three lines take 60 ms.
      const last = Number([...shell.text.matchAll(/line (\d+)/g)].at(-1)[1]);
      shell.resize(...sizeAt(step));
      await shell.sees(`line ${last + 3}`);
    }
    await showsBars(shell, ...sizeAt(12));
    shell.open('end');
    await shell.status();
    const logged = Number(/logged (\d+)/.exec(shell.text)[1]);
    // Residue can follow a line's own text, so only the start of each is compared.
    const lines = shell.output.filter((line) => line.startsWith('line '));
    expect(lines.map((line, index) => line.slice(0, `line ${index}`.length))).toEqual(numbered(logged));
    expect(shell.reserved).toBe(0);
  });
});
