// Node for Windows, under Wine. This shows the win32 code at work, and nothing of Windows' own console.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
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

test('with stdout piped, plain lines take the place of inline rows', async () => {
  const { stdout } = await inWine({
    main: `
      import { execFileSync } from 'node:child_process';
      console.log(execFileSync(process.execPath, ['piped.mjs'], { encoding: 'utf8' }));`,
    piped: LOGGING,
  });
  const bytes = JSON.parse(stdout).at(-1);
  expect(bytes).toMatch(/^bar 12\/12$/m);
  expect(bytes).not.toContain('\x1b');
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
