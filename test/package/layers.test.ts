import { readdirSync, readFileSync } from 'node:fs';
import { posix, sep } from 'node:path';
import { expect, test } from 'vitest';

const COUNTING = ['support', 'text', 'counter', 'rows', 'format'];
const HANDLES = [...COUNTING, 'report', 'api'];
const LIBRARY = [...HANDLES, 'track', 'remote', 'view', 'notebook', 'terminal', 'manager'];

/** The folders of `src` that each may import from. `.` is the files directly in `src`. */
const MAY_IMPORT = {
  support: [],
  text: ['support'],
  counter: ['support'],
  rows: ['counter'],
  format: ['support', 'text', 'counter', 'rows'],
  terminal: ['support', 'text'],
  writer: ['support', 'text', 'terminal'],
  view: COUNTING,
  notebook: [...COUNTING, 'view'],
  report: COUNTING,
  api: [...COUNTING, 'report'],
  track: HANDLES,
  remote: HANDLES,
  manager: LIBRARY,
  cli: LIBRARY,
  server: LIBRARY,
  html: [...LIBRARY, 'server'],
  chat: LIBRARY,
  '.': [...LIBRARY, 'writer'],
};
/** Each has an entry of its own, which may be a file directly in `src` with the folder's name. */
const FRONT_ENDS = ['cli', 'server', 'html', 'chat'];
/** The way from a template to a row. Each may import from those before it. */
const FORMAT_ORDER = ['style', 'values', 'parse', 'draw', 'widgets', 'table', 'compile', '.'];

const SOURCE = new URL('../../src/', import.meta.url);
const files = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.replaceAll(sep, '/'));

// Imports of types count too: a reader must follow them just the same.
const importsOf = (file) =>
  Array.from(readFileSync(new URL(file, SOURCE), 'utf8').matchAll(/(?:from |import[ (])'(\.[^']*)\.js'/g), ([, path]) =>
    posix.join(file, '..', `${path}.ts`),
  );
const imports = files.flatMap((from) => importsOf(from).map((to) => ({ from, to })));

const firstFolder = (file) => (file.includes('/') ? file.split('/')[0] : '.');
const layerOf = (file) => FRONT_ENDS.find((name) => file === `${name}.ts`) ?? firstFolder(file);

test('every folder has a place in the order, and every import is followed', () => {
  expect(files.filter((file) => !(layerOf(file) in MAY_IMPORT))).toEqual([]);
  expect(imports).toContainEqual({ from: 'index.ts', to: 'manager/manager.ts' });
  expect(imports.filter(({ to }) => !files.includes(to))).toEqual([]);
});

test('folders depend one way', () => {
  const isAllowed = (from, to) => from === to || MAY_IMPORT[from]?.includes(to);
  expect(imports.filter(({ from, to }) => !isAllowed(layerOf(from), layerOf(to)))).toEqual([]);
});

test('the folders of format depend one way', () => {
  const stepOf = (file) => FORMAT_ORDER.indexOf(firstFolder(posix.relative('format', file)));
  const inside = imports.filter(({ from, to }) => layerOf(from) === 'format' && layerOf(to) === 'format');
  expect(inside.filter(({ from, to }) => stepOf(to) < 0 || stepOf(to) > stepOf(from))).toEqual([]);
});

test('no file imports itself by way of others', () => {
  const cycles = [];
  const seen = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of importsOf(file)) visit(next, [...path, file]);
  };
  for (const file of files) visit(file, []);
  expect(cycles).toEqual([]);
});
