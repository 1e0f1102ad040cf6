// Logs that footlights shares with the program, and pipes that it shares with other processes.

import { createWriteStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inFile, testManager } from '../support/fakes.js';
import { project, run } from '../support/programs.js';

const IMPORTS = `import { track, Manager, configure } from 'footlights'; import fs from 'node:fs';
  configure({ defaults: { format: '{desc}' } });
  const line = (desc) => { for (const _ of track([1], { desc })); };`;
const outputOf = async (source, command = 'node main.mjs 2>&1') =>
  (await run(command, project(IMPORTS + source))).stdout;

test.each([
  ['stderr', 'node main.mjs 2>&1'],
  ['stdout', 'node main.mjs 2>&1 | cat'],
  ['stdout', 'node main.mjs > log 2>&1; cat log'],
])('a plain line waits for the end of a line on %s, in `%s`', async (name, command) => {
  const source = `line('first');
    process.${name}.write('Compiling... '); line('second'); line('third');
    process.${name}.write('done\\n\\x1b[m'); line('fourth'); console.log('last');`;
  expect(await outputOf(source, command)).toBe('first\nCompiling... done\n\x1b[msecond\nthird\nfourth\nlast\n');
});

test.each(['', 'process.exit(3)'])('a line with no end holds plain lines until the process ends: %s', async (end) => {
  expect(await outputOf(`line('a'); process.stderr.write('open'); line('b'); ${end}`)).toBe('a\nopen\nb\n');
});

test('an open line in another file holds nothing up', async () => {
  const source = `line('a'); process.stdout.write('open'); line('b'); fs.writeSync(2, 'c\\n');`;
  expect(await outputOf(source, 'node main.mjs 2>&1 > out')).toBe('a\nb\nc\n');
});

test("a stream of the program's own keeps its lines whole too", () => {
  const { manager, file } = inFile({ defaults: { format: '{desc}' } });
  file.write('half ');
  manager.counter({ desc: 'row' }).close();
  file.write('and half\n');
  expect(file.lines).toEqual(['half and half', 'row']);
});

test.each([
  [[], 'half \nrow\n'],
  [['and half\n'], 'half and half\nrow\n'],
  [['6d6f7265', 'hex'], 'half more\nrow\n'],
])('lines that wait are not lost when the program ends its stream with %j', async (last, text) => {
  const path = join(project().path, 'log');
  const stream = createWriteStream(path);
  const { manager } = testManager({ stream, defaults: { format: '{desc}' } });
  stream.write('half ');
  manager.counter({ desc: 'row' }).close();
  await new Promise((resolve) => expect(stream.end(...last, resolve)).toBe(stream));
  expect(readFileSync(path, 'utf8')).toBe(text);
});

test('plain lines keep their place while a slow reader makes the program queue its own', async () => {
  const source = `for (let i = 0; i < 400; i++) { console.log(i + 'x'.repeat(999)); line('row ' + i); }
    process.stdout.write('half '); line('last'); console.log('and half');
    fs.writeFileSync('gate-read', '');`;
  const text = await outputOf(source, 'node main.mjs 2>&1 | { until [ -e gate-read ]; do sleep 0.02; done; cat; }');
  const pairs = Array.from({ length: 400 }, (_, i) => `${i}x\nrow ${i}\n`);
  expect(text.replace(/x{999}/g, 'x')).toBe(`${pairs.join('')}half and half\nlast\n`);
});

const NON_BLOCKING = 0o4000;
const isNonBlocking = (text) => (Number.parseInt(/flags:\s*(\d+)/.exec(text)[1], 8) & NON_BLOCKING) !== 0;

test.runIf(process.platform === 'linux').each([
  ['off', '', false],
  ['plain', '', false],
  ['auto', 'new Manager().log("logged");', false],
  ['auto', 'console.error("own");', true],
])('in %s mode, with `%s`, a shared pipe is non-blocking: %s', async (mode, more, expected) => {
  const source = `line('row'); ${more} fs.writeSync(1, fs.readFileSync('/proc/self/fdinfo/2'));`;
  expect(isNonBlocking(await outputOf(source, `FOOTLIGHTS_MODE=${mode} node main.mjs 2>&1 | cat`))).toBe(expected);
});

test.runIf(process.platform === 'linux').each(['', '--numeric'])(
  'the pipe command leaves the stderr of its neighbours blocking: %s',
  async (flag) => {
    // A megabyte gets through only once the command is at work.
    const neighbour =
      '{ head -c 1000000 /dev/zero; until [ -s log ]; do sleep 0.02; done; cat /proc/self/fdinfo/2 >&2; }';
    const command = `{ ${neighbour} | footlights --bytes --plain-interval 0.01 ${flag} > /dev/null; } 2>&1 | tee log`;
    expect(isNonBlocking((await run(command, project())).stdout)).toBe(false);
  },
);

test('off mode reads neither stream', async () => {
  const source = `for (const name of ['stdout', 'stderr']) Object.defineProperty(process, name, { get: () => process.exit(9) });
    line('row'); fs.writeSync(1, 'untouched');`;
  expect(await outputOf(source, 'FOOTLIGHTS_MODE=off node main.mjs > out; cat out')).toBe('untouched');
});

test('looking at a pipe does not break the import of a linked package', async () => {
  const source = `line('row'); const { execa } = await import('execa'); console.log(typeof execa);`;
  expect(await outputOf(source)).toBe('row\nfunction\n');
});
