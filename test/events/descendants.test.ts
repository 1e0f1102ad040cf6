import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run as runCommand } from '../../src/index.js';
import { endingsOf, eventsOf, linesOf, ownFiles } from '../support/events.js';
import { inFile, visible } from '../support/fakes.js';
import { blockOf } from '../support/pages.js';
import { project, run } from '../support/programs.js';
import { inShell } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const running = (command, options = '') => `
  import { run } from 'footlights';
  await run('sh', ['-c', ${JSON.stringify(command)}], { desc: 'Top', ${options} }).catch(() => {});`;
const asJson = async (where) => (await run('FOOTLIGHTS_MODE=json node main.mjs', where)).stderr;
const withoutTimes = (text) => linesOf(text).map((line) => line.replace(/ +[\d.]+s\b/, '').replace(/(?<=\S) +/g, ' '));

test('run() labels its row with the command line, and leaves process.env alone', async () => {
  const { manager, file } = inFile();
  const before = { ...process.env };
  const options = { parent: manager, cwd: '/', env: { A: 'b' } };
  await runCommand('/bin/sh', ['-c', '[ $A$PWD$HOME = b/ ]'], options);
  await runCommand('exit 0', { parent: manager, shell: true });
  expect(withoutTimes(file.text).filter((line) => line[0] === '✓')).toEqual([
    "✓ /bin/sh -c '[ $A$PWD$HOME = b/ ]'",
    '✓ exit 0',
  ]);
  expect({ ...process.env }).toEqual(before);
});

test.each([
  ['exit 3', { status: 3, signal: null, message: 'sh exited with status 3' }],
  ['kill $$', { status: null, signal: 'SIGTERM', message: 'sh was ended by SIGTERM' }],
])('after "%s" it rejects, and the output stays', async (ending, error) => {
  const { manager, file } = inFile();
  await expect(
    runCommand('sh', ['-c', `echo why >&2; ${ending}`], { parent: manager, desc: 'Test' }),
  ).rejects.toMatchObject(error);
  expect(withoutTimes(file.text).slice(-2)).toEqual([`✗ Test ${error.message}`, '  │ why']);
});

test('a descendant’s failure reads as it does alone', async () => {
  const where = project(running('node child.mjs'));
  const child = `import { step, track } from 'footlights';
    const late = () => new Promise((_, reject) => setImmediate(reject, new Error('late')));
    const check = async () => { for (const n of track([1, 2, 3], { desc: 'Read' })) if (n === 2) throw new Error('bad'); };
    await step('All', () => Promise.all([step('Slow', late), step('Check', check)])).catch(() => {});`;
  writeFileSync(join(where.path, 'child.mjs'), child);
  const failuresOf = async (file) =>
    withoutTimes((await run(`node ${file}`, where)).stderr).filter((line) => /^[✗ ]/.test(line));
  const alone = await failuresOf('child.mjs');
  expect(alone).toEqual(['✗ All › Check bad', '  Read got to 1/3', '✗ All', '✗ All › Slow late']);
  expect(await failuresOf('main.mjs')).toEqual(alone.map((line) => line.replace('✗', '✗ Top ›')));
});

test('it rejects as spawn does, and refuses bad input', async () => {
  const parent = inFile().manager;
  await expect(runCommand('no-such-command', { parent })).rejects.toMatchObject({ code: 'ENOENT' });
  const controller = new AbortController();
  const aborted = runCommand('sleep', ['60'], { parent, signal: controller.signal });
  controller.abort();
  await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });
  expect(() => runCommand('ls', '-l')).toThrow('the arguments must be a list of strings');
  expect(() => runCommand('ls', [], { stdio: 'inherit' })).toThrow('unknown run option "stdio"');
});

test('it does not wait for what the command leaves in the background', async () => {
  const where = project(running('until [ -e gate-end ]; do sleep 0.05; done &'));
  expect((await run('node main.mjs; touch gate-end; sleep 0.2', where)).stderr).toContain('✓ Top');
});

test('rows of every kind arrive through make, npm and sh, at any depth', async () => {
  const where = project({
    main: running('make -s'),
    middle: `import { run } from 'footlights'; await run('node', ['leaf.mjs'], { desc: 'Inner' });`,
    leaf: `
      import { once } from 'node:events';
      import { Worker } from 'node:worker_threads';
      import { getManager, run, step, track } from 'footlights';
      await step('Step', (row) => {
        for (const _ of track([1, 2], { desc: 'Bar' }));
        const port = row.createPort();
        return once(new Worker('./worker.mjs', { workerData: port, transferList: [port] }), 'exit');
      });
      getManager().log('logged');
      await run('sh', ['-c', 'echo why; exit 2'], { desc: 'Bad' }).catch(() => {});`,
    worker: `
      import { spawn } from 'node:child_process';
      import { once } from 'node:events';
      import { workerData } from 'node:worker_threads';
      import { connect } from 'footlights/worker';
      connect(workerData).step('Thread', (row) => {
        return once(spawn('sh', ['-c', 'seq 4 | footlights --desc Below'], { env: { ...process.env, ...row.env() } }), 'close');
      });`,
  });
  writeFileSync(join(where.path, 'Makefile'), 'all:\n\tnpm run -s build\n\tseq 5 | footlights --desc Pipe --null\n');
  writeFileSync(join(where.path, 'package.json'), '{"scripts":{"build":"node middle.mjs"}}');
  const { stdout, stderr } = await run('FOOTLIGHTS_MODE=json node main.mjs', where);
  expect(endingsOf(stderr)).toEqual([
    'Top > Inner > Step > Bar done 2',
    'Top > Inner > Step > Thread > Below done 4',
    'Top > Inner > Step > Thread done 0',
    'Top > Inner > Step done 0',
    'Top > Inner > Bad failed 0',
    'Top > Inner done 0',
    'Top > Pipe done 5',
    'Top done 0',
  ]);
  expect(eventsOf(stderr).find(({ state }) => state === 'failed')).toMatchObject({
    error: 'sh exited with status 2',
    output: ['why'],
  });
  expect([stdout, ownFiles(where)]).toEqual(['logged\n', []]);
});

test('a descendant’s last lines are those that it has alone, under the row', async () => {
  const where = project({
    main: running('node child.mjs'),
    child: `
      import { getManager, step, trackMap } from 'footlights';
      const later = getManager().counter({ desc: 'Later', pending: true });
      await step('Map', () => trackMap([1, 2], (n) => { if (n > 1) throw new Error('two', { cause: 'even' }); }, { desc: 'Items', settle: true }));
      step('Skip', (row) => row.skip('cached'));
      step('Outer', () => step('Warn', (row) => row.warn('slow')));`,
  });
  const lastLines = async (program) =>
    withoutTimes((await run(`node ${program}.mjs`, where)).stderr.replace(/[\d.,]+k?\/s/g, '')).filter(
      (line) => line[0] !== '•',
    );
  const alone = await lastLines('child');
  expect(alone.length).toBeGreaterThan(5);
  expect(
    (await lastLines('main'))
      .slice(0, -1)
      .map((line) => line.replace('Top › ', ''))
      .sort(),
  ).toEqual(alone.sort());
});

test('on a terminal the rows are live under the row, in their own look, and the child draws nothing', async () => {
  const shell = await inShell({
    main: `
      import { spawn } from 'node:child_process';
      import { once } from 'node:events';
      import { step } from 'footlights';
      await step({ desc: 'Top', format: '{desc}' }, (top) =>
        once(spawn('node', ['child.mjs'], { stdio: 'inherit', env: { ...process.env, ...top.env() } }), 'close'));`,
    child: `
      import { getManager } from 'footlights';
      const manager = getManager();
      const bar = manager.counter({ desc: 'Bar', format: '{desc} {n} {twice} {ok}', fields: { twice: ({ count }) => 2 * count }, segments: { ok: {} } });
      manager.counter({ format: [{ render: () => 'a widget' }], leave: false });
      manager.status('a status');
      await gate('count');
      manager.log('a line');
      bar.segment('ok').update(3);
      await gate('end');`,
  });
  await eventually(() => expect(shell.rows.slice(-4)).toEqual(['Top', '  Bar 0 0 0', '  a widget', '  a status']));
  shell.open('count');
  await eventually(() => expect([shell.rows.at(-3), shell.reserved]).toEqual(['  Bar 3 6 3', 4]));
  shell.open('end');
  await shell.status();
  expect([visible({ lines: shell.output }), shell.reserved]).toEqual([
    ['a line', 'Top', '  Bar 3 6 3', '  a status'],
    0,
  ]);
});

test('a manager with a stream of its own, or in off mode, keeps to that', async () => {
  const where = project({
    main: running('unset FOOTLIGHTS_MODE; node child.mjs > own; cat own; exit 1'),
    child: `
      import { Manager } from 'footlights';
      new Manager({ stream: process.stdout }).counter({ format: 'mine' }).close();
      new Manager({ mode: 'off' }).counter().close();`,
  });
  expect(eventsOf(await asJson(where))).toMatchObject([{ desc: 'Top' }, { desc: 'Top', output: ['mine'] }]);
});

test('log() still reaches the file or the pipe that a descendant’s stdout is', async () => {
  const where = project({
    main: running('node child.mjs > out; node child.mjs | cat >> out'),
    child: `import { getManager } from 'footlights'; getManager().log('data');`,
  });
  expect((await run('node main.mjs; echo end; cat out', where)).stdout).toBe('end\ndata\ndata\n');
});

test.each([
  ['sh', 'sh', 'Top > Convert done 3'],
  ['python', 'python3', 'Top > Train done 10'],
])('the %s example of the docs joins, and runs alone too', async (language, command, ending) => {
  const where = project(running(`${command} script`));
  writeFileSync(join(where.path, 'script'), blockOf('docs/processes.md', language));
  expect(endingsOf(await asJson(where))).toEqual([ending, 'Top done 0']);
  expect(await run(`${command} script`, where)).toMatchObject({ code: 0, stdout: '', stderr: '' });
});

test('with no folder to write in, each program works alone', async () => {
  const where = project({
    main: running('node child.mjs; exit 1'),
    child: `import { step } from 'footlights'; step('Child', (row) => console.error(row.env()));`,
  });
  mkdirSync(join(where.path, 'open', `footlights-${process.getuid()}`), { recursive: true, mode: 0o755 });
  const { stderr } = await run('XDG_RUNTIME_DIR=$PWD/open TMPDIR=$PWD/none node main.mjs', where);
  expect(withoutTimes(stderr).slice(-3)).toEqual(['  │ • Child', '  │ {}', '  │ ✓ Child']);
});

test('programs whose output is captured, with no variable set, print their own lines and make no file', async () => {
  const where = project(`
    import { track } from 'footlights';
    for (const _ of track([1], { format: process.argv[2] })) await sleep(200);`);
  const { stdout } = await run('node main.mjs a 2> a & node main.mjs b 2> b; wait; cat a b; ls -d footlights*', where);
  expect(stdout).toBe('a\nb\nfootlights\n');
});
