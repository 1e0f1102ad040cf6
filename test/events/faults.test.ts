import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { endingsOf, launch, ownFiles, ownFolder } from '../support/events.js';
import { project, run } from '../support/programs.js';
import { eventually } from '../support/wait.js';

/** A parent whose child has its stdio. `after` runs once the child is started. */
const parent = (after = '') => `
  import { spawn } from 'node:child_process';
  import { once } from 'node:events';
  import { step } from 'footlights';
  console.log('parent pid ' + process.pid);
  await step('Top', async (top) => {
    const closed = once(spawn('node', ['child.mjs'], { stdio: 'inherit', env: { ...process.env, ...top.env() } }), 'close');
    ${after};
    await closed;
    await gate('parent');
  });`;

const child = (body) => `
  import { getManager, step } from 'footlights';
  const open = (desc) => getManager().counter({ desc, total: 9, format: '{desc} {n} {state}' });
  console.log('child pid ' + process.pid);
  ${body}`;

const count = (text, line) => text.split('\n').filter((each) => each.trim() === line).length;

async function finish(where, job) {
  for (const gate of ['child', 'parent']) where.open(gate);
  await job.ended;
  return job.stderr;
}

test('the rows of a writer that is killed are stopped at their last count, while the parent goes on', async () => {
  const where = project({
    main: parent(),
    child: child(`open('bar').update(4); process.kill(process.pid, 'SIGKILL');`),
  });
  const job = launch('node main.mjs', where);
  await job.sees(/bar 4 stopped/);
  expect([count(await finish(where, job), 'bar 4 stopped'), ownFiles(where)]).toEqual([1, []]);
});

test('a writer that blocks, or exits at once, loses no ending', async () => {
  const where = project({
    main: parent(),
    child: child(`
      const [first, second] = [open('first'), open('second')];
      for (let i = 0; i < 1e5; i++) first.update();
      first.close();
      gateSync('child');
      second.update(9);
      process.exit(0);`),
  });
  const job = launch('node main.mjs', where);
  await job.sees(/first 100000 done/);
  const stderr = await finish(where, job);
  expect([count(stderr, 'first 100000 done'), count(stderr, 'second 9 done')]).toEqual([1, 1]);
});

const TWO_ROWS = child(`
  const long = open('long');
  long.update(2);
  await gate('short');
  open('short').close();
  await gate('child');
  long.close();`);

test.each([
  ['blocked', `gateSync('wake')`, () => {}, (where) => where.open('wake')],
  ['stopped', '', (pid) => process.kill(pid, 'SIGSTOP'), (_where, pid) => process.kill(pid, 'SIGCONT')],
])(
  'while the reader is %s the child prints plain lines, each once, and then reports again',
  async (_name, after, halt, wake) => {
    const where = project({ main: parent(after), child: TWO_ROWS });
    const job = launch('FOOTLIGHTS_EVENTS=job node main.mjs', where);
    const pid = await job.pidOf('parent');
    await job.pidOf('child');
    halt(pid);
    where.open('short');
    await job.sees(/^short 0 done$/m);
    await job.sees(/^long 2 running$/m);
    const starts = async () => (await run(`grep -c '"start".*"long"' job`, where)).stdout;
    const before = Number(await starts());
    wake(where, pid);
    await eventually(async () => expect(Number(await starts())).toBeGreaterThan(before));
    const stderr = await finish(where, job);
    expect([count(stderr, 'short 0 done'), stderr.match(/^.*long 2 (?!running).*/gm), ownFiles(where)]).toEqual([
      1,
      ['  long 2 done'],
      [],
    ]);
  },
);

test('under execSync, each last line appears once, whether the child is quick or slow', async () => {
  const where = project({
    main: `
      import { execSync } from 'node:child_process';
      import { step } from 'footlights';
      step('Top', (top) => {
        for (const name of ['quick', 'slow']) execSync('node child.mjs ' + name, { stdio: 'inherit', env: { ...process.env, ...top.env() } });
      });`,
    child: child(
      `const bar = open(process.argv[2]); while (bar.desc === 'slow' && !isOpen('child')) { bar.set(1); block(20); } bar.set(9);`,
    ),
  });
  const job = launch('node main.mjs', where);
  await job.sees(/^slow 1 running$/m);
  const stderr = await finish(where, job);
  expect([stderr.match(/(quick|slow) \d (?!running).*/g).sort(), ownFiles(where)]).toEqual([
    ['quick 9 done', 'slow 9 done'],
    [],
  ]);
});

test('under run(), the rows wait for a blocked reader, since lines would be lost in the tail', async () => {
  const where = project({
    main: `import { run } from 'footlights'; const ended = run('node', ['child.mjs']); gateSync('ended'); await ended;`,
    child: child(
      `open('early').close(); const late = open('late'); await sleep(1500); late.close(); (await import('node:fs')).writeFileSync('gate-ended', '');`,
    ),
  });
  const { stderr } = await run('node main.mjs', where);
  expect([count(stderr, 'early 0 done'), count(stderr, 'late 0 done')]).toEqual([1, 1]);
});

test('when the reader is killed the child prints what it had not read, and a later run removes its files', async () => {
  const where = project({ main: parent(`gateSync('never')`), child: TWO_ROWS });
  const job = launch('node main.mjs', where);
  const pid = await job.pidOf('parent');
  await job.pidOf('child');
  where.open('short');
  const modes = [ownFolder(where), join(ownFolder(where), ownFiles(where).sort()[0])].map(
    (path) => statSync(path).mode & 0o777,
  );
  process.kill(pid, 'SIGKILL');
  const stderr = await finish(where, job);
  expect([count(stderr, 'short 0 done'), count(stderr, 'long 2 done'), modes]).toEqual([1, 1, [0o700, 0o600]]);
  expect(ownFiles(where)).toHaveLength(1);
  await run('footlights --run true', where);
  expect(ownFiles(where)).toEqual([]);
});

test('a child that outlives its row prints its own last line', async () => {
  const where = project({
    main: parent(`await gate('parent'); return`),
    child: child(`const bar = open('bar'); await gate('child'); bar.close();`),
  });
  const job = launch('node main.mjs', where);
  await job.pidOf('child');
  where.open('parent');
  await job.sees(/✓ Top/);
  expect(count(await finish(where, job), 'bar 0 done')).toBe(1);
});

test.each([
  ['opens it for each line', 'process.env.FOOTLIGHTS_EVENTS'],
  ['keeps it open', `fs.openSync(process.env.FOOTLIGHTS_EVENTS, 'a')`],
])('the files stay small under a writer that %s', async (_name, file) => {
  const where = project({
    main: `
      import { run } from 'footlights';
      await run('node', ['child.mjs'], { desc: 'Top' });`,
    child: `
      import fs from 'node:fs';
      const file = ${file};
      const folder = process.env.FOOTLIGHTS_EVENTS.replace(/[^/]*$/, '');
      const sizeOf = (name) => fs.statSync(folder + name, { throwIfNoEntry: false })?.size ?? 0;
      const size = () => fs.readdirSync(folder).reduce((sum, name) => sum + sizeOf(name), 0);
      const padding = 'x'.repeat(100_000);
      for (let id = 0; id < 400; id++) {
        fs.appendFileSync(file, JSON.stringify({ id, desc: 'row', state: 'done', padding }) + '\\n');
        // 40 MB pass, so this ends only if the reader makes room.
        while (size() > (file > 0 && id > 80 ? 4.2e6 : 8.4e6) + (file > 0 ? 0 : 1e6)) await sleep(10);
      }`,
  });
  const endings = endingsOf((await run('FOOTLIGHTS_MODE=json node main.mjs', where)).stderr);
  expect([endings.length, endings.at(-1), ownFiles(where)]).toEqual([401, 'Top done 0', []]);
});
