// A program may hold two versions of the package, through its dependencies.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { buildRelease, hasRelease } from '../../scripts/release.js';
import { project, run } from '../support/programs.js';
import { inShell } from '../support/shell.js';
import { eventually } from '../support/wait.js';

describe.runIf(hasRelease)('beside version 0.1.0', () => {
  const entries = { current: { index: 'footlights', worker: 'footlights/worker' }, released: {} };
  const commands = { current: 'footlights' };

  beforeAll(() => {
    const path = mkdtempSync(join(tmpdir(), 'fl-released-'));
    buildRelease(path);
    for (const name of ['index', 'worker']) entries.released[name] = pathToFileURL(join(path, `dist/${name}.js`));
    commands.released = `node ${join(path, 'dist/cli.js')}`;
    return () => rmSync(path, { recursive: true });
  }, 120_000);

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

    test('commands of both show a row each in one pipeline, whichever draws them', async () => {
      const until = (gate) => `until [ -e gate-${gate} ]; do sleep 0.02; done`;
      const [a, b] = [`${commands[first]} --desc A --total 4`, `${commands[second]} --desc B --position 1`];
      const command = `{ seq 3; ${until('end')}; } | ${a} | { ${until('late')}; ${b} --null; }`;
      const shell = await inShell({}, { command, columns: 300 });
      const rows = [/^A: +75%\|.+\| 3\/4 \[[^\]]+\]$/, /^B: 3it \[[^\]]+\]$/].map((row) => expect.stringMatching(row));
      await eventually(() => expect(shell.reserved).toBe(1));
      shell.open('late');
      await eventually(() => expect([shell.rows.slice(-2), shell.reserved]).toEqual([rows, 2]));
      shell.open('end');
      expect([await shell.status(), shell.output.toSorted(), shell.reserved]).toEqual([0, rows, 0]);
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
  });
});
