// Node for Windows, under Wine. This shows the win32 code at work, and nothing of Windows' own console.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { endingsOf } from '../support/events.js';
import { project, run } from '../support/programs.js';
import { Screen } from '../support/screen.js';
import { onPty } from '../support/terminals/pty.js';
import { eventually } from '../support/wait.js';

const NODE = process.env.WINDOWS_NODE;
const CLI = 'node_modules/footlights/dist/cli.js';

/** Unix pipes do not work as a Windows process's stdio, so its output goes to files. */
async function inWine(programs) {
  const where = project(programs);
  const { code } = await run(`wine "$WINDOWS_NODE" main.mjs < /dev/null > out 2> err`, where);
  const read = (name) => readFileSync(join(where.path, name), 'utf8');
  // Debian's wine says so when it has no 32-bit half.
  return { code, stdout: read('out'), stderr: read('err').replace(/^it looks like wine32.*?i386"\n/s, '') };
}

/** A stream that claims to be a terminal, and keeps a copy of the bytes so far at each `snapshot()`. */
const FAKE_TERMINAL = `
  import { Writable } from 'node:stream';
  import { Manager } from 'footlights';
  let bytes = '';
  const write = (chunk, _encoding, done) => { bytes += chunk; done(); };
  const stream = Object.assign(new Writable({ write }), { isTTY: true, columns: 40, rows: 8 });
  const snapshots = [];
  const snapshot = () => snapshots.push(bytes);
  const manager = new Manager({ stream, refreshMs: 0, defaults: { format: '{desc} {n}/{total}' } });
  process.on('exit', () => { snapshot(); console.log(JSON.stringify(snapshots)); });`;

function replayed(stdout) {
  return JSON.parse(stdout).map((bytes) => {
    const screen = new Screen(40, 8, { convertEol: true });
    screen.feed(bytes);
    return screen;
  });
}

test('a loop writes plain lines to a file, and leaves stdout alone', async () => {
  const { code, stdout, stderr } = await inWine(`
    import { track } from 'footlights';
    for (const item of track([process.platform, '漢字'], { desc: 'loop' })) console.log(item);`);
  expect({ code, stdout }).toEqual({ code: 0, stdout: 'win32\n漢字\n' });
  expect(stderr).toMatch(/^loop: 100%.* 2\/2 .*\n$/m);
  expect(stderr).not.toContain('\x1b');
});

test("a worker's counts and lines arrive", async () => {
  const { code, stdout, stderr } = await inWine({
    main: `
      import { Worker } from 'node:worker_threads';
      import { Manager } from 'footlights';
      const port = new Manager().createPort();
      new Worker(new URL('worker.mjs', import.meta.url), { workerData: port, transferList: [port] });`,
    worker: `
      import { workerData } from 'node:worker_threads';
      import { connect } from 'footlights/worker';
      const progress = connect(workerData);
      for (const _ of progress.track(Array(1000), { desc: 'worker' }));
      progress.log('from the worker');`,
  });
  expect(code).toBe(0);
  expect(stderr).toMatch(/^worker: 100%.* 1000\/1000 /m);
  expect(stdout).toBe('from the worker\n');
});

test("a fork's counts and lines arrive", async () => {
  const { code, stdout, stderr } = await inWine({
    main: `
      import { fork } from 'node:child_process';
      import { Manager } from 'footlights';
      new Manager().attach(fork('child.mjs'));`,
    child: `
      import { connect } from 'footlights/worker';
      const progress = connect();
      for (const _ of progress.track(Array(3), { desc: 'child' })) await sleep(20);
      progress.log('from the child');`,
  });
  expect(code).toBe(0);
  expect(stderr).toMatch(/^child: 100%.* 3\/3 /m);
  expect(stdout).toBe('from the child\n');
});

const LOGGING = `${FAKE_TERMINAL}
  const bar = manager.counter(12, 'bar');
  for (let i = 0; i < 12; i++) { stream.write('line ' + i + '\\n'); bar.update(); bar.refresh(); if (i === 1) snapshot(); }
  manager.stop();`;
const LINES = Array.from({ length: 12 }, (_, index) => `line ${index}`);

test('rows are drawn inline, with no margins that a signal could leave set', async () => {
  const [early, last] = replayed((await inWine(LOGGING)).stdout);
  expect(early.lines).toEqual(['line 0', 'line 1', '', 'bar 2/12']);
  expect(early.reserved).toBe(0);
  expect(last.lines).toEqual([...LINES, 'bar 12/12']);
  expect(last.isSane).toBe(true);
});

test('with stdout piped, plain lines take the place of inline rows on stderr', async () => {
  const { stderr } = await inWine({
    main: `
      import { execFileSync } from 'node:child_process';
      execFileSync(process.execPath, ['piped.mjs']);`,
    piped: `
      import { Manager } from 'footlights';
      Object.assign(process.stderr, { isTTY: true, columns: 40, rows: 8 });
      for (const _ of new Manager().track(Array(12), { desc: 'bar', format: '{desc} {n}/{total}' }));`,
  });
  expect(stderr).toMatch(/^bar 12\/12$/m);
  expect(stderr).not.toContain('\x1b');
});

test('the pipe command passes on every byte, from a pipe and from a file', async () => {
  const { stdout } = await inWine(`
    import { spawnSync } from 'node:child_process';
    import { writeFileSync } from 'node:fs';
    const input = Buffer.alloc(3 << 20, Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)));
    writeFileSync('input', input);
    const pass = (args, options) => {
      const { status, stdout, stderr } = spawnSync(process.execPath, ['${CLI}', '--bytes', ...args], { maxBuffer: 1e8, ...options });
      return { status, isSame: stdout.equals(input), stderr: String(stderr) };
    };
    console.log(JSON.stringify([pass([], { input }), pass(['input'])]));`);
  const passed = { status: 0, isSame: true, stderr: expect.stringMatching(/3\.00 ?M/) };
  expect(JSON.parse(stdout)).toEqual([passed, passed]);
});

// Wine's console passes most escape sequences on as text, so the picture is not judged.
test('on a console, frames reach it', async () => {
  const where = project(`
    import { Manager } from 'footlights';
    const bar = new Manager({ defaults: { format: 'bar:{n}' } }).counter(3);
    console.log('logged');
    bar.update();
    await gate('end');`);
  let received = '';
  const launch = { command: ['wine', NODE, 'main.mjs'], cwd: where.path, env: where.env, columns: 400, rows: 20 };
  const pty = onPty(launch, (data) => {
    received += data;
  });
  await eventually(() => expect(received).toMatch(/logged.*bar:1/s));
  const exit = new Promise((resolve) => pty.onExit(resolve));
  where.open('end');
  expect((await exit).exitCode).toBe(0);
});

const CHILD = `
  import { getManager, step, track } from 'footlights';
  await step('Child', async () => { for (const _ of track([1, 2], { desc: 'Bar' })) await sleep(100); });
  getManager().log('logged');`;
const AS_JSON = `process.env.FOOTLIGHTS_MODE = 'json';`;

test('run() shows the rows of descendants and of other programs, rejects with the status, and leaves no file', async () => {
  const { stdout, stderr } = await inWine({
    main: `
      import { readdirSync } from 'node:fs';
      import { run } from 'footlights';
      ${AS_JSON}
      await run(process.execPath, ['middle.mjs'], { desc: 'Top' });
      const echo = 'echo {"id":1,"desc":"Echo","count":3,"state":"done"} >> "%FOOTLIGHTS_EVENTS%" & exit 3';
      console.log(await run(echo, { desc: 'Cmd', shell: true }).catch(({ status }) => status));
      console.log(readdirSync(process.env.TEMP + '/footlights-events'));`,
    middle: `import { run } from 'footlights'; await run(process.execPath, ['child.mjs'], { desc: 'Middle' });`,
    child: CHILD,
  });
  expect(stdout).toBe('logged\n3\n[]\n');
  expect(endingsOf(stderr)).toEqual([
    'Top > Middle > Child > Bar done 2',
    'Top > Middle > Child done 0',
    'Top > Middle done 0',
    'Top done 0',
    'Cmd > Echo done 3',
    'Cmd failed 0',
  ]);
});

test('the rows of a killed child are stopped, and a busy file stays small', async () => {
  const { stdout, stderr } = await inWine({
    main: `import { run } from 'footlights'; ${AS_JSON} await run(process.execPath, ['child.mjs'], { desc: 'Top' }).catch(() => {});`,
    child: `
      import { appendFileSync, statSync } from 'node:fs';
      import { getManager } from 'footlights';
      const file = process.env.FOOTLIGHTS_EVENTS;
      appendFileSync(file, (JSON.stringify({ event: 'padding', text: 'x'.repeat(5e5) }) + '\\n').repeat(10));
      while (statSync(file).size > 0) await sleep(20);
      getManager().counter(9, 'Bar').update(4);
      process.kill(process.pid, 'SIGKILL');`,
  });
  expect([stdout, endingsOf(stderr)]).toEqual(['', ['Top > Bar stopped 4', 'Top failed 0']]);
});

test('--run nests and passes on data and status, and --watch opens its events', async () => {
  const { stdout } = await inWine({
    main: `
      import { spawnSync } from 'node:child_process';
      const cli = (args, options) => {
        const { status, stdout, stderr } = spawnSync(process.execPath, ['${CLI}', ...args], { encoding: 'utf8', ...options });
        return { status, stdout, stderr };
      };
      const inner = [process.execPath, '${CLI}', '--desc', 'Inner', '--run', process.execPath, 'child.mjs'];
      const env = { ...process.env, FOOTLIGHTS_EVENTS: 'job' };
      const ran = cli(['--desc', 'Outer', '--run', ...inner], { env, input: 'data\\n' });
      console.log(JSON.stringify([ran, cli(['--watch', 'job']), cli(['--run', 'no-such-command'])]));`,
    child: `${CHILD} for await (const data of process.stdin) process.stdout.write(data); process.exitCode = 3;`,
  });
  const rows = expect.stringMatching(/✓ Outer › Inner › Child .*\n✗ Outer › Inner .*status 3\n✗ Outer .*\n$/);
  expect(JSON.parse(stdout)).toMatchObject([
    { status: 3, stdout: 'logged\ndata\n', stderr: rows },
    { status: 1, stdout: rows, stderr: '' },
    { status: 127 },
  ]);
});
