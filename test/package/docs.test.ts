import { existsSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatLine } from '../../src/index.js';
import { PAGES, read, snippetsOf } from '../support/pages.js';
import { project, ROOT, run } from '../support/programs.js';

async function runSnippet(source, files = {}) {
  const where = project();
  for (const [name, text] of Object.entries({ 'main.mjs': source, ...files }))
    writeFileSync(join(where.path, name), text);
  const { code, stdout, stderr } = await run('node main.mjs', where);
  return { code, stdout, stderr };
}

const outcome = (stdout, stderr) => ({ code: 0, stdout, stderr: expect.stringMatching(stderr) });

async function typeErrors(sources, options = {}) {
  const where = project();
  symlinkSync(join(ROOT, 'node_modules/@types'), join(where.path, 'node_modules/@types'));
  for (const [name, source] of Object.entries(sources)) writeFileSync(join(where.path, name), source);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2022',
    lib: ['es2023', 'esnext.disposable'],
    types: ['node'],
    skipLibCheck: true,
    ...options,
  };
  writeFileSync(join(where.path, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const { code, stdout, stderr } = await run(`node ${ROOT}node_modules/typescript/bin/tsc`, where);
  return code === 0 ? '' : `${code} ${stdout}${stderr}`;
}

test.each([
  ['ts', {}],
  ['js', { allowJs: true, checkJs: true, noImplicitAny: false }],
])('the %s snippets of the docs type-check against the built package', async (wanted, options) => {
  const named = PAGES.flatMap((page) =>
    snippetsOf(page)
      .filter(({ language }) => language === wanted)
      .map(({ code, file }, index) => [file ?? `${page.replace(/\W/g, '-')}-${index}.m${wanted}`, code]),
  );
  expect(named.length).toBeGreaterThan(10);
  expect(await typeErrors(Object.fromEntries(named), options)).toBe('');
});

test('types are preserved, and one interface serves the main thread and workers', async () => {
  const source = `
    import { Manager, type Progress, track, trackAll, trackMap } from 'footlights';
    import { connect } from 'footlights/worker';
    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
    for (const item of track(new Map([['a', 1]]))) true satisfies Same<typeof item, [string, number]>;
    for await (const item of track((async function* () { yield 1n as bigint; })())) true satisfies Same<typeof item, bigint>;
    const pair = await trackAll([Promise.resolve(1), 'a']);
    true satisfies Same<typeof pair, [number, string]>;
    const mapped = await trackMap([1], async (n) => String(n));
    true satisfies Same<typeof mapped, string[]>;
    [new Manager(), connect()] satisfies Progress[];
    interface Stats { loss: number }
    new Manager().counter().postfix = { loss: 1 } as Stats;
    // @ts-expect-error
    new Manager().counter({ totl: 1 });`;
  expect(await typeErrors({ 'source.mts': source })).toBe('');
});

test('the published types have no any', () => {
  const files = readdirSync(join(ROOT, 'dist/types'), { recursive: true }).filter((name) => name.endsWith('.d.ts'));
  const code = (name) => read(`dist/types/${name}`).replace(/\/\*[\s\S]*?\*\//g, '');
  expect(files).toContain('index.d.ts');
  expect(files.filter((name) => /\bany\b/.test(code(name)))).toEqual([]);
});

test('the README’s examples run', async () => {
  const [loop, step, counters, worker, ...others] = snippetsOf('README.md').map(({ code }) => code);
  expect(others).toEqual([]);
  const outcomes = await Promise.all([loop, step, counters, worker].map((code) => runSnippet(code)));
  expect(outcomes).toEqual([
    outcome('built home\nbuilt blog\nbuilt shop\n', /^✓ Pages .*100%.*\n$/),
    outcome('', /✓ List files .*\n( *• Find npm.*\n)? *✓ Find npm .*\n✓ Check .*\d+ files\n$/),
    outcome('', /^✓ Files .*2\/2.*\n$/),
    outcome('did 1\ndid 2\ndid 3\n', /^✓ Worker .*100%.*\n$/),
  ]);
});

test('the examples for users of ora and listr2 run', async () => {
  const [ora, listr2] = snippetsOf('docs/migrating.md').map(({ code }) => code);
  const files = { 'package.json': '{"private":true}' };
  expect(await runSnippet(ora, files)).toEqual(outcome('', /✓ Read the manifest.*\n✓ Parse it .*1 keys\n$/));
  expect(await runSnippet(listr2, files)).toEqual(outcome('', /↓ Licence .*private package\n.*16 bytes\n✓ Check/));
});

test('the specs give what their table says', () => {
  const rows = Array.from(read('docs/format.md').matchAll(/^\| `(\{\w+:.*?\})` +\| `(.*?)` +\|/gm));
  expect(rows.length).toBeGreaterThan(5);
  for (const [, format, text] of rows)
    expect(formatLine({ count: 1234, total: 5000, desc: 'build', format })).toBe(text);
});

test('the README leads to every page', () => {
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`](${page})`))).toEqual([]);
});

test('every link between the pages leads somewhere', () => {
  const prose = (page) => read(page).replace(/^```[\s\S]*?^```/gm, '');
  const anchorsOf = (page) =>
    Array.from(prose(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    Array.from(prose(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)).flatMap(([link, path, anchor]) => {
      const target = path ? join(page, '..', path) : page;
      return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : [`${page} ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});
