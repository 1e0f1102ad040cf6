// A program may hold two versions of the package, through its dependencies.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { buildRelease, hasReleases, RELEASES } from '../../scripts/release.js';
import { read } from '../support/pages.js';
import { project, run } from '../support/programs.js';
import { inShell } from '../support/shell.js';
import { typeErrors } from '../support/type-errors.js';
import { eventually } from '../support/wait.js';

describe.runIf(hasReleases).each(RELEASES)('beside version %s', (version) => {
  const entries = { current: { index: 'footlights', worker: 'footlights/worker' }, released: {} };
  const commands = { current: 'footlights' };

  let path = '';

  beforeAll(() => {
    path = mkdtempSync(join(tmpdir(), 'fl-released-'));
    buildRelease(version, path);
    for (const name of ['index', 'worker']) entries.released[name] = pathToFileURL(join(path, `dist/${name}.js`));
    commands.released = `node ${join(path, 'dist/cli.js')}`;
    return () => rmSync(path, { recursive: true });
  }, 120_000);

  test('a program that uses its types compiles against it, and against the current package', async () => {
    const source = read(`test/package/consumers/${version}.ts`);
    const options = { lib: ['es2023', 'esnext.disposable', 'dom'], declaration: true };
    expect(await typeErrors({ 'main.mts': source }, options, path)).toBe('');
    const expecting = source.replace(/^.*\/\/ Broke$/gm, '// @ts-expect-error\n$&');
    expect(await typeErrors({ 'main.mts': expecting }, options)).toBe('');
  });

  describe.each([
    ['released', 'current'],
    ['current', 'released'],
  ])('with the %s copy first and the %s one second', (first, second) => {
    test('both share one bar area, and each can lend it out', async () => {
      const shell = await inShell(`
        const options = { defaults: { format: '{desc} {n}' } };
        const one = new (await import('${entries[first].index}')).Manager(options);
        const a = one.counter(9, 'first');
        const two = new (await import('${entries[second].index}')).Manager(options);
        const b = two.counter(9, 'second');
        for (let i = 0; i < 20; i++) { console.log('line ' + i); a.update(); b.update(2); await sleep(1); }
        await gate('lend');
        await two.suspend(() => gate('back'));
        a.close();
        await gate('end');`);
      await eventually(() => expect([shell.rows.slice(-2), shell.reserved]).toEqual([['first 20', 'second 40'], 2]));
      shell.open('lend');
      await eventually(() => expect([shell.lines.at(-1), shell.reserved]).toEqual(['line 19', 0]));
      shell.open('back');
      await eventually(() => expect([shell.rows.at(-1), shell.reserved]).toEqual(['second 40', 1]));
      shell.open('end');
      expect(await shell.status()).toBe(0);
      const log = Array.from({ length: 20 }, (_, index) => `line ${index}`);
      expect([shell.output, shell.reserved]).toEqual([[...log, 'first 20', 'second 40'], 0]);
    });

    test('commands of both pass their data in one pipeline, and leave the terminal whole', async () => {
      const command = `seq 30000 | ${commands[first]} | ${commands[second]} | wc -l`;
      const shell = await inShell({}, { command, columns: 300 });
      expect([await shell.status(), shell.reserved]).toEqual([0, 0]);
      expect(shell.text).toMatch(/^ *30000$/m);
    });

    test('a worker and a child of the second report to a manager of the first', async () => {
      const where = project({
        main: `
          import { fork } from 'node:child_process';
          import { once } from 'node:events';
          import { Worker } from 'node:worker_threads';
          import { Manager } from '${entries[first].index}';
          const manager = new Manager({ defaults: { format: '{desc} {n}/{total}' } });
          const [port, sum] = [manager.createPort(), manager.counter(7, 'shared')];
          await once(new Worker('./other.mjs', { workerData: { port, sum: sum.share() }, transferList: [port] }), 'exit');
          sum.close();
          const child = fork('./other.mjs');
          manager.attach(child);
          await once(child, 'close');`,
        other: `
          import { workerData } from 'node:worker_threads';
          import { connect, connectCounter } from '${entries[second].worker}';
          if (workerData) connectCounter(workerData.sum).update(7);
          const progress = workerData ? connect(workerData.port) : connect();
          const counter = progress.counter(3, 'opened');
          counter.desc = workerData ? 'worker' : 'child';
          counter.total = 5;
          counter.update(5);
          counter.close();
          progress.log('logged');`,
      });
      const { stdout, stderr } = await run('node main.mjs', where);
      expect([stdout, stderr.split('\n').sort()]).toEqual([
        'logged\nlogged\n',
        ['', 'child 5/5', 'shared 7/7', 'worker 5/5'],
      ]);
    });

    // Steps came with 0.2.0.
    test.skipIf(version === '0.1.0').each(['process', 'worker', 'fork'])(
      'steps, loops, endings and a tail of the second, in a %s, nest under a step of the first',
      async (place) => {
        const where = project({
          main: `
            import { fork } from 'node:child_process';
            import { once } from 'node:events';
            import { Worker } from 'node:worker_threads';
            import { getManager, step } from '${entries[first].index}';
            import { work } from './work.mjs';
            const rows = new Map();
            const { flush } = getManager().subscribe((all) => all.forEach((row) => rows.set(row.id, row)));
            await step('outer', async (outer) => {
              if ('${place}' === 'process') return work(await import('${entries[second].index}'));
              if ('${place}' === 'worker') {
                const port = outer.createPort();
                return once(new Worker('./other.mjs', { workerData: port, transferList: [port] }), 'exit');
              }
              const child = fork('./other.mjs');
              getManager().attach(child, { parent: outer });
              await once(child, 'close');
            });
            flush();
            for (const { desc, parentId, count, state, stateDetail, reason } of rows.values()) {
              console.log([rows.get(parentId)?.desc, desc, count, stateDetail ?? state, reason].join('|'));
            }`,
          other: `
            import { workerData } from 'node:worker_threads';
            import { connect } from '${entries[second].worker}';
            import { work } from './work.mjs';
            await work(connect(workerData ?? undefined));`,
          work: `
            import { once } from 'node:events';
            import { Readable } from 'node:stream';
            export async function work(source) {
              source.step('lint', (lint) => lint.warn('2 hints'));
              await source.step('build', async (build) => {
                for (const _ of build.track([1, 2], { desc: 'files', leave: true }));
                const output = Readable.from(['last words\\n']);
                build.tail(output);
                await once(output, 'end');
                build.fail('exit 1');
              });
            }`,
        });
        const { stdout, stderr } = await run('node main.mjs', where);
        expect(stdout.trim().split('\n').sort()).toEqual([
          'build|files|2|done|',
          'outer|build|0|failed|exit 1',
          'outer|lint|0|warned|2 hints',
          '|outer|0|done|',
        ]);
        expect(stderr).toMatch(/build.*exit 1\n.*last words\n/);
      },
    );
  });
});
