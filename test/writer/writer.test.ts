import { expect, test } from 'vitest';
import { escapeText, styled, Writer } from '../../src/writer.js';
import { FakeFile, FakeTerminal } from '../support/fakes.js';

test('lines have the prefix and the indentation, and a rule fills what is left', () => {
  const stream = new FakeTerminal(12, 10);
  const writer = new Writer({ stream, prefix: '> ' });
  writer.line('a ', 1);
  writer.indent();
  writer.line('b');
  writer.rule('=');
  writer.dedent();
  writer.dedent();
  writer.line('c');
  expect(stream.screen.lines).toEqual(['> a 1', '>   b', '>   ========', '> c']);
});

test('a table lines up by cells, with short rows and a head', () => {
  const stream = new FakeTerminal();
  new Writer({ stream }).table([['漢字', styled(1, { bold: true })], ['x']], ['name', 'count']);
  expect(stream.screen.lines).toEqual(['name | count', '-----+------', '漢字 | 1', 'x    |']);
});

test('styles show on a terminal, end with their text, and stay out of files', () => {
  const [terminal, file] = [new FakeTerminal(), new FakeFile()];
  for (const stream of [terminal, file])
    new Writer({ stream }).line(styled('a', { color: 'red', underline: true }), 'b');
  const [a, b] = [terminal.screen.cell(0, 0), terminal.screen.cell(0, 1)];
  expect([a.getFgColor(), Boolean(a.isUnderline()), b.isAttributeDefault(), file.text]).toEqual([
    1,
    true,
    true,
    'ab\n',
  ]);
  expect(`${styled('a', { bold: true })}`).toBe('a');
  expect(() => styled('a', { blod: true })).toThrow(/The nearest is "bold"/);
});

test('untrusted text is shown and not obeyed, unless escaping is off', () => {
  const stream = new FakeTerminal();
  new Writer({ stream }).line('a\x1b[2J\n', styled('\x1b[31m', { bold: true }));
  new Writer({ stream, escape: false, prefix: '# ' }).line('b\n', escapeText('\r'));
  expect(stream.screen.lines).toEqual(['a\\x1b[2J\\n\\x1b[31m', '# b', '# \\r']);
});

test('a line can be written in parts, and a rule or a table starts a new one', () => {
  const stream = new FakeFile();
  const writer = new Writer({ stream, prefix: '$& ', escape: false });
  writer.write();
  writer.write('a', 1);
  expect(stream.text).toBe('$& a1');
  writer.write('\nb\n');
  writer.write('c');
  writer.line();
  writer.line();
  writer.write('d');
  writer.table([[1]]);
  expect(stream.text).toBe('$& a1\n$& b\n$& c\n$& \n$& d\n$& 1\n');
});

test('a block styles and indents until it returns, throws or settles', async () => {
  const stream = new FakeTerminal();
  const writer = new Writer({ stream });
  const inner = () => writer.line('a', styled('b', { color: 'green' })) ?? 7;
  expect(writer.block({ indent: true, color: 'red' }, () => writer.block({ indent: true, bold: true }, inner))).toBe(7);
  expect(() => writer.block({ indent: true }, () => JSON.parse('{'))).toThrow(SyntaxError);
  const failing = writer.block({ indent: true }, async () => {
    await null;
    writer.line('c');
    throw new Error('bad');
  });
  await expect(failing).rejects.toThrow('bad');
  writer.line('d');
  const { screen } = stream;
  expect(screen.lines).toEqual(['    ab', '  c', 'd']);
  const looks = [screen.cell(0, 4), screen.cell(0, 5), screen.cell(2, 0)];
  expect(looks.map((cell) => [cell.getFgColor(), Boolean(cell.isBold())])).toEqual([
    [1, true],
    [2, true],
    [-1, false],
  ]);
  expect(() => writer.block({ colour: 'red' }, inner)).toThrow(/colour/);
});

test('the padding of a table’s cells can be set', () => {
  const stream = new FakeFile();
  const writer = new Writer({ stream });
  writer.table([['a', 'b']], ['xx', 'y'], { padding: 2 });
  writer.table([['a', 'b']], undefined, { padding: 0 });
  expect(stream.lines).toEqual(['xx  |  y', '----+---', 'a   |  b', 'a|b']);
  expect(() => writer.table([], undefined, { padding: -1 })).toThrow(/"padding".*must be a whole number/);
});
