import { expect, test } from 'vitest';
import { formatLine } from '../../src/index.js';
import { escapeText } from '../../src/writer.js';
import { onScreen } from '../support/fakes.js';

// Unicode's embeddings, overrides and isolates. Left open, each can reorder the figures after it.
const BIDI_CONTROLS = [
  ...['202a', '202b', '202c', '202d', '202e'].map((code) => [code, `a\\u${code}`]),
  ...['2066', '2067', '2068', '2069'].map((code) => [code, 'a']),
];

test.each(BIDI_CONTROLS)('a text that ends in U+%s is shown as %s wherever users give it', (code, shown) => {
  const text = `a${String.fromCharCode(Number.parseInt(code, 16))}`;
  const format = '{desc} {unit} {own}{postfix}';
  expect(formatLine({ desc: text, unit: text, fields: { own: text }, postfix: text, format })).toBe(
    `${shown} ${shown} ${shown}, ${shown}`,
  );
  expect(escapeText(text)).toBe(shown);
  const { manager, screen } = onScreen();
  manager.status(text).close();
  expect(screen.lines).toEqual([shown]);
});

test('right-to-left letters pass as they are', () => {
  expect(formatLine({ desc: 'שלום سلام', format: '{desc}' })).toBe('שלום سلام');
});
