import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formatLine } from '../../src/index.js';
import { blockOf, PAGES, read, snippetsOf } from '../support/pages.js';
import { project, ROOT, run } from '../support/programs.js';
import { typeErrors } from '../support/type-errors.js';

async function runSnippet(source, files = {}) {
  const where = project();
  for (const [name, text] of Object.entries({ 'main.mjs': source, ...files })) {
    mkdirSync(join(where.path, name, '..'), { recursive: true });
    writeFileSync(join(where.path, name), text);
  }
  const { code, stdout, stderr } = await run('node main.mjs', where);
  return { code, stdout, stderr };
}

const outcome = (stdout, stderr, code = 0) => ({ code, stdout, stderr: expect.stringMatching(stderr) });

test.each([
  ['ts', {}],
  ['js', { allowJs: true, checkJs: true, noImplicitAny: false }],
])('the %s snippets of the docs type-check against the built package', async (wanted, options) => {
  const named = PAGES.flatMap((page) =>
    snippetsOf(page)
      .filter(({ language }) => language === wanted)
      .map(({ code, file }, index) => [file ?? `${page.replace(/\W/g, '-')}-${index}.m${wanted}`, code]),
  );
  expect(named.length).toBeGreaterThan(5);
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

const [RELEASE, CHECK, ...OTHER_EXAMPLES] = snippetsOf('README.md').map(({ code }) => code);

test('the README’s release script leaves the log that the README shows', async () => {
  const withTests = (test) => ({
    'package.json': JSON.stringify({ scripts: { build: 'true', test } }),
    '.npmrc': 'loglevel=silent',
  });
  const untimed = (log) => log.replace(/[\d.]+s\b/g, 'TIME');
  const failed = await runSnippet(RELEASE, withTests('echo 2 of 40 tests failed; exit 1'));
  expect([failed.code, untimed(failed.stderr)]).toEqual([1, untimed(blockOf('README.md', 'text'))]);
  expect(await runSnippet(RELEASE, withTests('true'))).toEqual(outcome('built\n', /npm test .*\n✓ Release .*\n$/));
});

test('the README’s other example succeeds, skips and fails', async () => {
  expect(OTHER_EXAMPLES).toEqual([]);
  expect(await runSnippet(CHECK, { 'pages/a': 'A', 'pages/b': 'B' })).toEqual(
    outcome('', /✓ Check › List pages .*\n✓ Check .*2 pages\n$/),
  );
  expect(await runSnippet(`import { mkdirSync } from 'node:fs'; mkdirSync('pages');\n${CHECK}`)).toEqual(
    outcome('', /↓ Check .*no pages\n$/),
  );
  expect(await runSnippet(CHECK, { 'pages/a': '' })).toEqual(outcome('', /✗ Check.* a is empty\n/, 1));
});

test('a look that is set once reaches loops, counters and workers', async () => {
  const source = `
    import { isMainThread, Worker, workerData } from 'node:worker_threads';
    import { configure, getManager, track } from 'footlights';
    import { connect } from 'footlights/worker';
    if (isMainThread) {
      configure({ defaults: { format: 'modern' } });
      for (const page of track(['home'], { desc: 'Pages' })) console.log(page);
      const files = getManager().counter({ desc: 'Files', total: 1 });
      files.counter({ desc: 'a.txt', total: 4096, unit: 'bytes' }).close();
      files.update();
      const port = getManager().createPort();
      new Worker(new URL(import.meta.url), { workerData: port, transferList: [port] });
    } else {
      const progress = connect(workerData);
      for (const n of progress.track([1, 2], { desc: 'Worker' })) progress.log('did ' + n);
    }`;
  expect(await runSnippet(source)).toEqual(
    outcome('home\ndid 1\ndid 2\n', /^✓ Pages .*100%.*\n✓ Worker .*100%.*\n✓ Files .*1\/1.*\n$/),
  );
});

test('the calls that replace those of ora and listr2 run', async () => {
  const ora = `
    import { configure, getManager, step } from 'footlights';
    configure({ mode: 'inline' });
    await step('Read', async () => {});
    getManager().counter({ desc: 'Parse', format: 'modern' }).succeed('1 key');`;
  const listr2 = `
    import { step } from 'footlights';
    const size = () => step('Size', async (row) => row.succeed(await Promise.resolve('16 bytes')));
    await step('Check', () => Promise.all([size(), step('Licence', (row) => row.skip('private'))]));`;
  expect(await runSnippet(ora)).toEqual(outcome('', /✓ Read .*\n✓ Parse .*1 key\n$/));
  expect(await runSnippet(listr2)).toEqual(outcome('', /↓ Check › Licence .*private\n.*16 bytes\n✓ Check/));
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
