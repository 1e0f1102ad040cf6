import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { endingsOf, launch, ownFiles } from '../support/events.js';
import { stateOf } from '../support/processes.js';
import { project, run } from '../support/programs.js';
import { inShell } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const UNTIL_END = 'until [ -e gate-end ]; do sleep 0.02; done';
const hasEnded = (pid) => eventually(() => expect(stateOf(pid)).toMatch(/^(Z|$)/));

test.each(['', 'FOOTLIGHTS_MODE=off'])('stdin, stdout and stderr are the command’s, with "%s"', async (variable) => {
  const input = Buffer.from(Array.from({ length: 300_000 }, (_, index) => index % 256));
  const { code, bytes, stderr } = await run(
    `${variable} footlights --desc Copy --run sh -c 'cat; echo "$0" >&2' --help`,
    project(),
    input,
  );
  expect([code, bytes.equals(input)]).toEqual([0, true]);
  expect(stderr).toMatch(variable ? /^--help\n$/ : /^• Copy\n--help\n✓ Copy .*\n$/);
});

test.each([
  [`sh -c 'exit 7'`, 7, /exited with status 7\n$/],
  [`sh -c 'kill -9 $$'`, 137, /was ended by SIGKILL\n$/],
  ['no-such-command', 127, /footlights: cannot run "no-such-command": command not found/],
  ['./main.mjs', 126, /permission denied/],
  ['-- true', 0, /✓ true /],
])('--run %s has the status that a shell gives', async (command, code, stderr) => {
  expect(await run(`footlights --run ${command}`, project(''))).toMatchObject({
    code,
    stderr: expect.stringMatching(stderr),
  });
});

test.each([
  ['--run', '--run needs a command.'],
  ['--tail 3', '--tail needs --run, which must come after it.'],
  ['--tail 0 --run true', '--tail must be a whole number, 1 or more, but is "0".'],
  ['--bytes --run true', '--run and --bytes cannot be used together.'],
  ['--watch a b', '--watch copies no files, but is given "b".'],
])('%s is refused', async (flags, message) => {
  expect(await run(`footlights ${flags}`, project())).toMatchObject({ code: 2, stderr: `footlights: ${message}\n` });
});

test('--tail keeps the output only of a command that fails', async () => {
  const { stdout, stderr } = await run(
    `footlights --desc A --tail 2 --run echo one; footlights --desc B --tail 2 --run sh -c 'echo two; false'`,
    project(),
  );
  expect([stdout, stderr]).toEqual(['', expect.stringMatching(/^• A\n✓ A .*\n• B\n✗ B .*\n {2}│ two\n$/)]);
});

test('calls nest, so a script gets a step list', async () => {
  const where = project();
  writeFileSync(
    join(where.path, 'script'),
    'footlights --desc A --run true\nfootlights --desc B --run footlights --desc C --run false',
  );
  const { code, stderr } = await run('FOOTLIGHTS_MODE=json footlights --run bash script', where);
  expect([code, ownFiles(where)]).toEqual([1, []]);
  expect(endingsOf(stderr)).toEqual([
    'bash script > A done 0',
    'bash script > B > C failed 0',
    'bash script > B failed 0',
    'bash script failed 0',
  ]);
});

test('on a terminal the output keeps its order above a spinner that turns, and stdin is the terminal', async () => {
  const script = `for n in 1 2 3; do echo out$n; echo err$n > /dev/stderr; done; read word; echo got $word; ${UNTIL_END}`;
  const shell = await inShell({}, { command: `footlights --desc Work --run sh -c '${script}'`, columns: 250 });
  await shell.sees('err3');
  shell.type('typed\r');
  await shell.sees('got typed');
  const marks = new Set();
  await eventually(() => expect(marks.add(/^(.) Work/.exec(shell.rows.at(-1))?.[1]).size).toBeGreaterThan(5));
  shell.open('end');
  expect([await shell.status(), shell.reserved]).toEqual([0, 0]);
  expect(shell.output).toEqual([
    'out1',
    'err1',
    'out2',
    'err2',
    'out3',
    'err3',
    'typed',
    'got typed',
    expect.stringMatching(/^✓ Work/),
  ]);
});

test('inline, the line after a typed answer keeps nothing of the row', async () => {
  const command = `footlights --desc 'A long label' --run sh -c 'printf "Go? "; read word; echo $word'`;
  const shell = await inShell({}, { command, columns: 120, env: { FOOTLIGHTS_MODE: 'inline' } });
  await shell.sees(/^Go\?.*\n.* A long label/m);
  shell.type('y\r');
  await shell.status();
  expect(shell.output).toEqual(['Go? y', 'y', expect.stringMatching(/^✓ A long label/)]);
});

test('Python prints to a terminal at once, as it does without us', async () => {
  const shell = await inShell({}, { command: `footlights --run python3 -c 'print(6 * 7); import os; os.abort()'` });
  await shell.status();
  expect(shell.output[0]).toBe('42');
});

test('in a log, our lines wait for the ends of the command’s', async () => {
  const script = 'printf "checking... "; footlights --desc Probe --run true; sleep 0.3; printf "yes\\nopen"';
  const { stdout } = await run(`footlights --desc Setup --run sh -c '${script}' 2>&1`, project());
  const lines = stdout.split('\n').filter((line) => !/^[•✓] Setup/.test(line));
  expect([lines, stdout]).toEqual([['checking... yes', 'open', ''], expect.stringMatching(/^✓ Setup › Probe /m)]);
});

test('in a log, a slow reader loses nothing, and one that leaves ends the command', async () => {
  const slow = await run(`footlights --run seq 200000 2>&1 | { sleep 0.3; grep -c '^[0-9]*$'; }`, project());
  const left = await run('footlights --run yes 2>&1 | head -2; echo $PIPESTATUS', project());
  expect([slow.stdout, left.stdout]).toEqual(['200000\n', '• yes\ny\n141\n']);
});

test('what the command leaves in the background can still print', async () => {
  const shell = await inShell(
    {},
    { command: `footlights --desc Start --run sh -c '{ ${UNTIL_END}; echo still$((1 + 1)); } &'`, columns: 250 },
  );
  expect(await shell.status()).toBe(0);
  shell.open('end');
  await shell.sees('still2');
});

const COUNTING = `
  const heard = [];
  for (const signal of ['SIGINT', 'SIGALRM', 'SIGTERM', 'SIGHUP']) process.on(signal, () => { heard.push(signal); console.log('heard ' + heard.length); });
  console.log('command pid ' + process.pid);
  await gate('end');
  console.log(heard.join());`;

test.each([
  ['to us', 1],
  ['to the group', -1],
])('each signal %s reaches the command once', async (_name, sign) => {
  const where = project(COUNTING);
  const job = launch('exec footlights --run node main.mjs', where);
  await job.pidOf('command');
  process.kill(sign * job.child.pid, 'SIGINT');
  await job.sees('heard 1');
  process.kill(sign * job.child.pid, 'SIGALRM');
  await job.sees('heard 2');
  process.kill(sign * job.child.pid, 'SIGTERM');
  await job.sees('heard 3');
  // Signals are passed on in order, so a second copy of the others would come before this one.
  process.kill(job.child.pid, 'SIGHUP');
  await job.sees('heard 4');
  where.open('end');
  expect([await job.ended, job.stdout.split('\n').at(-2)]).toEqual([[0, null], 'SIGINT,SIGALRM,SIGTERM,SIGHUP']);
});

test.each([
  ['SIGTERM', [143, null]],
  ['SIGINT', [null, 'SIGINT']],
  ['SIGKILL', [null, 'SIGKILL']],
])('after %s no child is left behind', async (signal, ending) => {
  const job = launch(`exec footlights --desc Job --run sh -c 'sleep 60 & echo sleep pid $!; wait'`, project());
  const pid = await job.pidOf('sleep');
  job.child.kill(signal);
  await hasEnded(pid);
  expect(await job.ended).toEqual(ending);
});

test('Ctrl-C ends the script around it too', async () => {
  const shell = await inShell(
    {},
    {
      command: `bash -c 'footlights --desc Wait --run sh -c "echo up\\$((1)); sleep 60"; echo after$((1))'`,
      columns: 200,
    },
  );
  await shell.sees('up1');
  shell.type('\x03');
  expect([await shell.status(), shell.reserved, ownFiles(shell.project)]).toEqual([130, 0, []]);
  expect(shell.output.join('\n')).toMatch(/✗ Wait .*SIGINT(\s|\^C)*$/);
});

test('descriptors past stderr reach the command, and none of Node’s own', async () => {
  const list = 'for n in 3 4 5 6 7 8 9; do (: >&$n) 2> /dev/null && echo $n; done; true';
  const command = (wrapper) =>
    `${wrapper} sh -c 'echo three >&3; cat "$0"; ${list}' <(echo given) 3> file 7>&1; cat file`;
  const where = project();
  const [wrapped, bare] = [await run(command('footlights --run'), where), await run(command('env'), where)];
  expect([wrapped.stdout, bare.stdout]).toEqual(['given\n3\n7\nthree\n', 'given\n3\n7\nthree\n']);
});

test('a make inside keeps its jobserver', async () => {
  const where = project();
  const meet = (own, other) => `${own}:\n\t@touch ${own}.on; until [ -e ${other}.on ]; do sleep 0.02; done\n`;
  writeFileSync(
    join(where.path, 'Makefile'),
    `all:\n\t@footlights --run $(MAKE) a b\n${meet('a', 'b')}${meet('b', 'a')}`,
  );
  expect(await run('timeout 30 make -sj3', where)).toMatchObject({
    code: 0,
    stderr: expect.not.stringContaining('jobserver'),
  });
});

test('an aborted run() ends the command’s descendants too', async () => {
  const where = project(`
    import { readFileSync } from 'node:fs';
    import { run } from 'footlights';
    const controller = new AbortController();
    const running = run('sh', ['-c', 'sleep 60 & echo $! > pid; touch gate-begun; wait'], { signal: controller.signal });
    await gate('begun');
    controller.abort();
    await running.catch(() => console.log(readFileSync('pid', 'utf8')));`);
  const { stdout, stderr } = await run('node main.mjs', where);
  expect(stderr).toMatch(/■ sh .* cancelled/);
  await hasEnded(Number(stdout));
});

test('run() is cancelled, though the child dies of Ctrl-C before the program aborts', async () => {
  const where = project(`
    import { subscribe } from 'node:diagnostics_channel';
    import { run } from 'footlights';
    const controller = new AbortController();
    subscribe('child_process', ({ process: child }) => child.once('close', () => setImmediate(() => controller.abort())));
    await run('sh', ['-c', 'kill -INT $$'], { signal: controller.signal }).catch(({ name }) => console.log(name));`);
  expect(await run('node main.mjs', where)).toMatchObject({
    stdout: 'AbortError\n',
    stderr: expect.stringMatching(/■ sh .* cancelled/),
  });
});
