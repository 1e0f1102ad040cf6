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
