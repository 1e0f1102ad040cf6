import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { LIBRARY_ENTRIES } from '../../scripts/build/entries.js';
import { project, ROOT, run } from '../support/programs.js';
import { inShell } from '../support/shell.js';

const REQUIRE = `const require = (await import('node:module')).createRequire(import.meta.url);`;
const BOTH = `${REQUIRE} const esm = await import('footlights'); const cjs = require('footlights');`;
const read = (path) => readFileSync(join(ROOT, path), 'utf8');

async function outputOf(source, flags = '') {
  const { stdout, stderr } = await run(`node ${flags} main.mjs`, project(source));
  expect(stderr).toBe('');
  return stdout.trimEnd().split('\n');
}

test('every entry exports the same names in both formats and on both platforms', async () => {
  const source = `${REQUIRE}
    for (const name of ${JSON.stringify(LIBRARY_ENTRIES)}) {
      const specifier = name === 'index' ? 'footlights' : 'footlights/' + name;
      console.log(JSON.stringify([await import(specifier), require(specifier)].map((all) => Object.keys(all).sort())));
    }`;
  const [node, browser] = await Promise.all([outputOf(source), outputOf(source, '--conditions browser')]);
  expect(node).toHaveLength(LIBRARY_ENTRIES.length);
  expect(browser).toEqual(node);
  for (const [imported, required] of node.map((line) => JSON.parse(line))) {
    expect(imported).not.toEqual([]);
    expect(required).toEqual(imported);
  }
});

test('what is built in has its licence in the notice', () => {
  for (const name of ['ansi-escapes', 'signal-exit', 'string-width', 'get-east-asian-width']) {
    expect(read('dist/NOTICE')).toContain(`code from ${name},`);
  }
});

describe.each([
  ['esm', 'cjs'],
  ['cjs', 'esm'],
])('with %s used first, and then %s', (first, second) => {
  const prelude = `${BOTH} const first = ${first}, second = ${second};`;

  test('their managers share the bar area', async () => {
    const shell = await inShell(`${prelude}
      new first.Manager().counter({ format: 'one' });
      new second.Manager().counter({ format: 'two' });
      console.log('line');
      await gate('end');`);
    await shell.sees(/\nline\n+one\ntwo$/);
    shell.open('end');
    expect(await shell.status()).toBe(0);
    expect(shell.output).toEqual(['line', 'one', 'two']);
  });

  test('they share the manager, its options and the step context', async () => {
    const lines = await outputOf(`${prelude}
      first.configure({ mode: 'off' });
      const manager = first.getManager();
      console.log(manager === second.getManager());
      const seen = new Map();
      manager.subscribe((counters) => counters.forEach((counter) => seen.set(counter.id, counter)));
      await first.step('outer', async (outer) => {
        await sleep(1);
        console.log(second.currentCounter() === outer);
        await second.step('inner', async () => {
          await sleep(1);
          for (const _ of first.track([1], { desc: 'loop' })) for (const _ of second.range(2, { desc: 'range' }));
        });
        await second.trackMap([1, 2], (item) => item, { desc: 'map' });
        await second.step(outer.counter({ desc: 'pending', pending: true }), () => {});
        outer.counter({ desc: 'widget', format: [second.widgets.bar()] }).close();
      });
      manager.stop();
      for (const { desc, parentId, state } of seen.values()) console.log(desc, seen.get(parentId)?.desc, state);`);
    expect(lines.toSorted()).toEqual([
      'inner outer done',
      'loop inner done',
      'map outer done',
      'outer undefined done',
      'pending outer done',
      'range loop done',
      'true',
      'true',
      'widget outer done',
    ]);
  });
});

test('a wide character is measured exactly while the program imports string-width itself', async () => {
  const lines = await outputOf(`
    import { formatLine } from 'footlights';
    let isLoaded = false;
    import('${ROOT}node_modules/string-width/index.js').then(() => { isLoaded = true; });
    for (let turn = 0; turn < 6; turn++) await new Promise(setImmediate);
    console.log(formatLine({ desc: '漢ｱ', format: '[{desc:4}]' }));
    while (!isLoaded) await sleep(1);`);
  expect(lines).toEqual(['[漢ｱ ]']);
});

test('without SharedArrayBuffer, it loads, and a hot loop is drawn', async () => {
  const source = `
    delete globalThis.SharedArrayBuffer;
    const { range } = await import('footlights');
    await import('footlights/worker');
    for (const _ of range(3e6, { format: '{n} of {total}' }));`;
  expect(await run('node main.mjs', project(source))).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/^(\d+ of 3000000\n)*3000000 of 3000000\n$/),
  });
});

describe('the browser build', () => {
  const inBrowser = (source) =>
    outputOf(
      `console.log, console.warn, performance.now();
      for (const name of ['process', 'Buffer', 'SharedArrayBuffer', 'setImmediate']) delete globalThis[name];
      const { configure, currentCounter, getManager, Manager, range, step, trackMap, trackStream } = await import('footlights');
      ${source}`,
      '--conditions browser',
    );

  test.each(LIBRARY_ENTRIES)('of %s holds no terminal code, and imports nothing', (name) => {
    const marks =
      /SIGWINCH|SIGINT|\/bin\/sh|\?2026|process\.getBuiltinModule|Buffer\.alloc|(from |require\()["'`](?!\.\/)/;
    expect(read('dist/index.js')).toMatch(marks);
    expect(marks.exec(read(`dist/browser/${name}.js`))?.[0]).toBeUndefined();
  });

  test('counts, nests until the first await, and draws nothing in any mode', async () => {
    const lines = await inBrowser(`
      configure({ mode: 'plain', stream: { isTTY: true, write: console.log } });
      const seen = new Map();
      getManager().subscribe((counters) => counters.forEach((counter) => seen.set(counter.id, counter)));
      await step('step', async (own) => {
        for (const _ of range(1e6, { desc: 'before' }));
        await sleep(1);
        getManager().log(String(currentCounter()));
        await trackMap([1, 2], (item) => item, { desc: 'after', parent: own });
      });
      getManager().stop();
      for (const { desc, count, parentId } of seen.values()) console.log(desc, count, seen.get(parentId)?.desc);`);
    expect(lines).toEqual(['undefined', 'step 0 undefined', 'before 1000000 step', 'after 2 step']);
  });

  test('refuses what needs Node, and leaves no counter open for it', async () => {
    const lines = await inBrowser(`
      const { connect } = await import('footlights/worker');
      const manager = new Manager();
      getManager().subscribe(() => console.log('opened'));
      for (const call of [trackStream, connect, () => manager.createPort(), () => manager.counter().share()]) {
        try { call(); } catch (error) { console.log(String(error)); }
      }
      getManager().stop();`);
    expect(lines).toEqual(Array(4).fill(expect.stringMatching(/^TypeError: footlights: .* needs Node/)));
  });
});

test('a child that connects through both formats keeps their counters apart', async () => {
  const where = project({
    main: `
      import { fork } from 'node:child_process';
      import { Manager } from 'footlights';
      new Manager({ defaults: { format: '{desc} {n}/{total}' } }).attach(fork('child.mjs'));`,
    child: `${REQUIRE}
      const imported = (await import('footlights/worker')).connect().counter(2, 'imported');
      const required = require('footlights/worker').connect().counter(3, 'required');
      imported.update(2);
      required.update(3);
      imported.close();
      required.close();`,
  });
  expect((await run('node main.mjs', where)).stderr).toBe('imported 2/2\nrequired 3/3\n');
});
