import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inFile, visible, withSteps } from '../support/fakes.js';
import { project, run } from '../support/programs.js';
import { Screen } from '../support/screen.js';
import { eventually } from '../support/wait.js';

const turn = () => new Promise(setImmediate);
const numbered = (from, to) => Array.from({ length: to - from }, (_, index) => `line ${from + index}`);
const under = (lines) => lines.map((line) => `  │ ${line}`);

function tailed(manager, options, desc = 'job') {
  const counter = manager.counter({ desc, format: '{desc}' });
  const stream = new PassThrough();
  counter.tail(stream, options);
  return { counter, stream };
}

async function keptOf(chunks) {
  const { manager, file } = inFile();
  const { counter, stream } = tailed(manager);
  await turn();
  for (const chunk of chunks) stream.write(chunk);
  await turn();
  counter.fail();
  return file.lines.slice(1).map((line) => line.slice(4));
}

test('the last lines of two streams show dimmed under the row, and go on success', async () => {
  const { manager, screen } = withSteps();
  const { counter, stream } = tailed(manager, { lines: 3 });
  const errors = new PassThrough();
  counter.tail(errors);
  stream.write('one\ntwo\nthr');
  errors.write('warning\n');
  await turn();
  stream.write('ee\n');
  await eventually(() => expect(visible(screen)).toEqual(['job', ...under(['two', 'warning', 'three'])]));
  expect(screen.cell(9, 4).isDim()).toBeTruthy();
  counter.close();
  expect([screen.lines, stream.listenerCount('data')]).toEqual([['job'], 0]);
});

test.each([
  ['a terminal', withSteps],
  ['a file', inFile],
])('on failure the last 20 stay in %s', async (_name, make) => {
  const { manager, screen, file } = make();
  const { counter, stream } = tailed(manager);
  stream.write(numbered(0, 50).join('\n'));
  await turn();
  counter.fail();
  expect((screen ?? file).lines).toEqual(['job failed', ...under(numbered(30, 50))]);
});

test('rows come before output, which shares the room that is left', async () => {
  const { manager, screen } = withSteps({ maxRows: 6 });
  for (const desc of 'ab') tailed(manager, { lines: 9 }, desc).stream.write(numbered(0, 9).join('\n'));
  await turn();
  expect(visible(screen)).toEqual(['a', ...under(numbered(7, 9)), 'b', ...under(numbered(7, 9))]);
});

test.each([
  ['a meter', '10%\r55%\r100%\r\nnext\r', ['100%', 'next']],
  ['a meter that erases', '\x1b[2K\x1b[1Gfirst\x1b[2K\x1b[1Gsecond', ['second']],
  ['a shorter text over a longer one', 'Linking 50%\rDone\x1b[K\n12345\rab', ['Done', 'ab345']],
  ['a meter of two rows', `cause\n${'a 1\nb 1\n\x1b[2A'.repeat(30)}a 2\nb 2\n`, ['cause', 'a 2', 'b 2']],
  ['a meter that takes itself away', `cause\n${'a\nb\x1b[2K\x1b[1A\x1b[2K\x1b[G'.repeat(30)}end`, ['cause', 'end']],
  ['a meter of backspaces', 'get  5%\b\b\b10%\b\b\b', ['get 10%']],
  ['a full-screen program', 'before\n\x1b[?1049h\x1b[Hmenu\x1b[?1049lafter', ['before', 'after']],
  ['moves of any size', `a\x1b[${'9'.repeat(400)}D\x1b[99999999999L\x1b[99999999999Xb\x1b[99999999999Bc`, ['b', ' c']],
  [
    'a secret',
    'a\n::add-mask::x\n  ::ADD-MASK::x\r\n+ echo ::add-mask::x\n::add\n::add-mask::x',
    ['a', '+ echo ::add-mask::', '::add'],
  ],
  ['tabs and backspaces', 'a\tbc\tx|\b/', ['a       bc      x/']],
  ['colours and links', '\x1b[1;31mred\x1b[0m \x1b]8;;file:///a\x1b\\link\x1b]8;;\x07\x1b(B', ['red link']],
  ['what would harm the screen', '\x1b[2J\x1b[?1049h\x1bca\x07\x9b', ['a\\x9b']],
  ['wide characters', '漢字 👍\n\n  é', ['漢字 👍', '  é']],
])('%s reads the same wherever it is cut', async (_name, output, lines) => {
  const bytes = Buffer.from(output);
  expect(await keptOf([bytes])).toEqual(lines);
  expect(await keptOf(Array.from(bytes, (byte) => Buffer.of(byte)))).toEqual(lines);
});

test('the kept lines are the last ones of xterm.js, whatever moves and erases', async () => {
  const count = fc.constantFrom('', 0, 1, 2, 3, 7);
  const piece = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom('a', 'word', 'two words', '  ', '漢字', '👍', 'xe\u0301', '█▌') },
    {
      weight: 5,
      arbitrary: fc.constantFrom('\n', '\n', '\r\n', '\r', '\b', '\t', '\x1bD', '\x1bE', '\x1b[31m', '\x1b[?25l'),
    },
    { weight: 4, arbitrary: fc.tuple(count, fc.constantFrom(...'AABCDEFGXLM')).map(([n, code]) => `\x1b[${n}${code}`) },
    {
      weight: 2,
      arbitrary: fc.constantFrom('K', '0K', '1K', '2K', 'J', '1J', '2J', 'H', '3;5H').map((rest) => `\x1b[${rest}`),
    },
    { weight: 1, arbitrary: fc.constantFrom('\x1b7ab\ncd\x1b8', '\x1b[s12\x1b[u', '\rabc\r\x1b[2P', '\n\x1bM') },
  );
  const pieces = fc.array(piece, { maxLength: 60, size: 'max' });
  const property = fc.asyncProperty(
    fc.constantFrom(0, 15, 130),
    pieces,
    fc.integer({ min: 1, max: 40 }),
    async (before, all, size) => {
      const output = [...numbered(0, before), all.join('')].join('\n');
      const terminal = new Screen(600, 100, { convertEol: true, scrollback: 200 });
      terminal.feed(output);
      const bytes = Buffer.from(output);
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
        bytes.subarray(at * size, (at + 1) * size),
      );
      expect(await keptOf(chunks)).toEqual(terminal.lines.filter(Boolean).slice(-20));
    },
  );
  await fc.assert(property, { seed: 28, numRuns: 300 });
});

test('an endless line is cut, and so is an endless sequence', async () => {
  const chunks = Array(200).fill('x'.repeat(50_000));
  expect(await keptOf([...chunks, '\nend'])).toEqual([`${'x'.repeat(1000)}...`, 'end']);
  expect((await keptOf(['\x1b]', ...chunks, '\nend'])).at(-1)).toBe('end');
});

test('other readers get all the data, also after the counter has closed', async () => {
  const { counter, stream } = tailed(inFile().manager);
  const all = text(stream);
  stream.write('before\n');
  await turn();
  counter.close();
  stream.end('after\n');
  expect(await all).toBe('before\nafter\n');
});

test('a writer is not held up once the counter has closed', async () => {
  const { counter, stream } = tailed(inFile().manager);
  counter.close();
  stream.end(Buffer.alloc(1e6));
  await eventually(() => expect(stream.readableEnded).toBe(true));
});

test('a Web stream is read, and what is no stream is refused', async () => {
  const { manager, screen } = withSteps();
  const counter = manager.counter({ desc: 'job', format: '{desc}' });
  expect(() => counter.tail(null)).toThrow(/must be a readable stream.*piped stdio, but is null/);
  counter.tail(new Response('one\ntwo').body, { lines: 1 });
  await eventually(() => expect(visible(screen)).toEqual(['job', '  │ two']));
});

test('the lines stay when the process fails under them, but not when their parent ends', async () => {
  const program = `
    import { PassThrough } from 'node:stream';
    import { step } from 'footlights';
    const say = (counter, text) => {
      const stream = new PassThrough();
      counter.tail(stream);
      stream.write(text);
      return new Promise(setImmediate);
    };
    await step('one', (one) => say(one.counter({ desc: 'beside', pending: true, leave: true }), 'noise'));
    await step('two', (two) => say(two, 'the cause').then(() => process.exit(3)));`;
  const { code, stderr } = await run('node main.mjs', project(program));
  expect([code, stderr.match(/│.*/g)]).toEqual([3, ['│ the cause']]);
});
