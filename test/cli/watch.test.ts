import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { launch } from '../support/events.js';
import { project, ROOT, run } from '../support/programs.js';
import { inShell } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const JOB = `
  import { configure, getManager } from 'footlights';
  configure({ defaults: { format: '{desc} {n} {state}' } });
  console.log('job pid ' + process.pid);
  getManager().counter({ desc: 'first' }).close();
  await gate('second');
  const bar = getManager().counter({ desc: 'second' });
  bar.update(3);
  await gate('count');
  bar.update();
  await gate('end');
  if (process.argv[2] === 'fail') bar.fail();
  else bar.close();
  if (process.argv[2] === 'exit') process.exit(5);`;

async function startJob(ending, where = project(JOB)) {
  const job = launch(`FOOTLIGHTS_EVENTS=job exec node main.mjs ${ending}`, where);
  await job.sees('first 0 done');
  return { job, where, file: join(where.path, 'job') };
}

test.each([
  ['ends', '', 'second 4 done', 0],
  ['fails', 'fail', 'second 4 failed', 1],
  ['exits with an error', 'exit', 'second 4 done', 1],
  ['is killed', 'kill', 'second 4 stopped', 1],
])('it joins between two rows, follows them live, and ends when the job %s', async (_name, ending, row, status) => {
  const { job, where, file } = await startJob(ending);
  // The job's variable may well still be set.
  const shell = await inShell({}, { command: `FOOTLIGHTS_EVENTS=${file} footlights --watch ${file}`, columns: 200 });
  await shell.sees('first 0 done');
  where.open('second');
  await eventually(() => expect([shell.rows.at(-1), shell.reserved]).toEqual(['second 3 running', 1]));
  where.open('count');
  await shell.sees('second 4 running');
  if (ending === 'kill') job.child.kill('SIGKILL');
  else where.open('end');
  expect([await shell.status(), shell.output, shell.reserved]).toEqual([status, ['first 0 done', row], 0]);
});

test('Ctrl-C leaves the rows that have ended, and does not call the others stopped', async () => {
  const { where, file } = await startJob('');
  where.open('second');
  const shell = await inShell({}, { command: `footlights --watch ${file}`, columns: 200 });
  await shell.sees('second 3 running');
  shell.type('\x03');
  expect([await shell.status(), shell.reserved, shell.text.match(/(first|second) .*/g)]).toEqual([
    130,
    0,
    ['first 0 done'],
  ]);
});

test('into a pipe it prints the present state and exits, and the last run in a file counts', async () => {
  const { job, where, file } = await startJob('');
  where.open('second');
  await eventually(() => expect(readFileSync(file, 'utf8')).toContain('"count":3'));
  expect(await run('footlights --watch job', where)).toMatchObject({
    code: 0,
    stdout: 'first 0 done\nsecond 3 running\n',
    stderr: '',
  });
  job.child.kill('SIGKILL');
  await job.ended;
  expect(await run('footlights --watch job', where)).toMatchObject({
    code: 1,
    stdout: 'first 0 done\nsecond 3 stopped\n',
  });
  for (const gate of ['count', 'end']) where.open(gate);
  await (await startJob('', where)).job.ended;
  expect((await run('footlights --watch job', where)).code).toBe(0);
});

test.each(['footlights --watch log', 'cat log | footlights --watch -'])(
  '%s opens a JSON log with other output mixed in',
  async (command) => {
    const where = project(JOB);
    for (const gate of ['second', 'count', 'end']) where.open(gate);
    await run('FOOTLIGHTS_MODE=json node main.mjs > log 2>&1', where);
    expect(await run(command, where)).toMatchObject({
      code: 0,
      stdout: 'first 0 done\nsecond 4 done\n',
      stderr: expect.stringMatching(/^footlights: Line 1 of .* is skipped: it is not JSON: "job pid \d+".\n$/),
    });
  },
);

test('the rows of a job that died long ago all stop at its last event', async () => {
  const where = project();
  const { pid } = spawnSync('true');
  const events = [
    { id: 1, desc: 'Job', isStep: true, elapsedMs: 100, time: '2026-01-01T00:00:00Z' },
    { id: 2, parentId: 1, desc: 'Part', isStep: true, elapsedMs: 2000, time: '2026-01-01T00:00:03Z' },
  ];
  writeFileSync(join(where.path, 'job'), events.map((event) => `${JSON.stringify({ pid, ...event })}\n`).join(''));
  expect((await run('footlights --watch job', where)).stdout).toMatch(/■ Job › Part +2\.0s .*\n■ Job +3\.1s /);
});

test('a last line needs no line end, and a file that cannot be read is named', async () => {
  const where = project();
  writeFileSync(join(where.path, 'job'), '{"id":1,"desc":"Train","isStep":true,"state":"failed","reason":"no memory"}');
  expect(await run('footlights --watch job', where)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^✗ Train .*no memory\n$/),
  });
  expect(await run('footlights --watch none', where)).toMatchObject({
    code: 1,
    stderr: 'footlights: cannot read "none": no such file or directory.\n',
  });
});

// The sample was written by version 0.3.0. It is never written again: every later release must open it, whole.
test('a stored file of version 1 opens', async () => {
  const { code, stdout, stderr } = await run(`footlights --watch ${ROOT}test/events/version-1.jsonl`, project());
  expect([code, stderr]).toEqual([1, '']);
  expect(stdout).toMatchInlineSnapshot(`
    "○ Publish  not run
    Connected
    Tests 5/5 4 passed on main, seed=7
    Größe: 100%|██████████| 4.00KiB/4.00KiB [00:00<00:00, 9.88KiB/s]
    ↓ Build › Install  skipped: cached
    ! Build › Lint  0.1s  2 warnings
    ✗ Build › Pages  2/2  0.0s  1 of 2 failed
      b: bad page: no title
    ✗ Build › Test  0.0s  sh exited with status 3
      │ 2 assertions failed
    ✗ Build  0.3s
    "
  `);
});

test('other output in a log gets three warnings, and a broken event always one', async () => {
  const log = `${'compiled a file\n'.repeat(200)}{"id":\n{"id":1,"desc":"Build","state":"done"}\n`;
  const { stdout, stderr } = await run('footlights --watch -', project(), log);
  expect([stderr.match(/Line \d+/g), stdout]).toEqual([
    ['Line 1', 'Line 2', 'Line 3', 'Line 201'],
    expect.stringContaining('Build'),
  ]);
});
