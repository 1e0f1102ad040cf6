// What the system refuses, or is slow to give, must not end or hang the program.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { Manager } from '../../src/index.js';
import { mockService } from '../chat/mock-services.js';
import { FakeTerminal } from '../support/fakes.js';
import { project, run } from '../support/programs.js';
import { inShell } from '../support/shell.js';
import { eventually } from '../support/wait.js';

describe.runIf(process.platform === 'linux')('under a limit on memory', () => {
  /** Room for this Node and a little more, which is not enough for a thread. */
  function tightLimit() {
    const script = `setTimeout(() => console.log(/VmSize:\\s+(\\d+)/.exec(fs.readFileSync('/proc/self/status'))[1]), 50)`;
    return `ulimit -c 0; ulimit -v ${Number(spawnSync('node', ['-e', script]).stdout) + 300_000}`;
  }

  test('a step and a hot loop run with no thread', async () => {
    const shell = await inShell(
      `import { range, step } from 'footlights';
      process.on('worker', () => console.log('thread'));
      await step('work', async () => { for (const _ of range(1e7)); await sleep(50); });`,
      { command: `(${tightLimit()}; node main.mjs)`, columns: 120 },
    );
    expect([await shell.status(), shell.output]).toEqual([0, [expect.stringMatching(/^✓ work/)]]);
  });

  test('the pipe command passes its data', async () => {
    const { code, stdout, stderr } = await run(`${tightLimit()}; seq 50000 | footlights | tail -1`, project());
    expect([code, stdout, stderr]).toEqual([0, '50000\n', expect.stringMatching(/no progress.*ulimit/)]);
  });

  test('the pipe command counts where there is room for its thread', async () => {
    const { stdout, stderr } = await run('ulimit -v 4000000; seq 50000 | footlights | tail -1', project());
    expect([stdout, stderr]).toEqual(['50000\n', expect.stringMatching(/^50000it/)]);
  });

  test('chat warns, and the program goes on', async () => {
    const { options } = await mockService('slack');
    const where = project(`import { getManager, step } from 'footlights'; import { showInChat } from 'footlights/chat';
      showInChat(getManager(), ${JSON.stringify(options)}); step('work', () => {});`);
    const { code, stderr } = await run(`${tightLimit()}; node main.mjs`, where);
    expect([code, stderr]).toEqual([0, expect.stringMatching(/no room for a thread/)]);
  });
});

test.each(['await gate', 'gateSync'])(
  'a byte that begins no whole character holds up frames only for a while, in %s',
  async (wait) => {
    const shell = await inShell(`import { step } from 'footlights';
    await step('work', async () => { process.stdout.write('caf\\xe9', 'latin1'); ${wait}('end'); });`);
    await shell.sees(/work +[2-9]s/);
  },
);

test('a terminal that is full and non-blocking is waited for without spinning, and gets the rest later', async () => {
  const shell = await inShell(`import fs from 'node:fs'; import { Manager } from 'footlights';
    const counter = new Manager({ defaults: { format: '{desc} {n}' } }).counter(9, 'work');
    const { writeSync } = fs;
    let refusals = 0;
    fs.writeSync = (descriptor, bytes) => {
      if (refusals++ === 0) return writeSync(descriptor, bytes.subarray(0, 12));
      throw Object.assign(new Error(), { code: 'EAGAIN' });
    };
    for (let n = 0; n < 5; n++) counter.update();
    fs.writeSync = writeSync;
    console.log('tried', refusals < 300 ? 'a few times' : refusals);`);
  await shell.status();
  expect([shell.output, shell.reserved]).toEqual([['tried a few times', 'work 5'], 0]);
});

describe.each([
  ['a tty.WriteStream', `new tty.WriteStream(fs.openSync('/dev/tty', 'w'))`],
  ['a wrapper', `{ isTTY: true, columns: 80, rows: 16, write: (text) => fs.writeSync(2, text) }`],
])("%s of the program's own", (_name, stream) => {
  test('has a clock that runs, and its margins released after a signal', async () => {
    const shell =
      await inShell(`import fs from 'node:fs'; import tty from 'node:tty'; import { Manager } from 'footlights';
      new Manager({ stream: ${stream} }).counter(10, 'job'); await gate('never');`);
    // By the first tick of the clock, the helper process has set its traps.
    await shell.sees(/job.*\[00:0[1-9]/);
    expect(shell.reserved).toBe(1);
    shell.type('\x03');
    await shell.sees(/\[130\]/);
    await eventually(() => expect(shell.reserved).toBe(0));
  });
});

test.each([{ handleSignals: false }, { helperProcess: false }])(
  'with %o, a stream with no descriptor gets live rows and no margins, whatever stdout is',
  (options) => {
    const terminal = new FakeTerminal();
    const manager = new Manager({ stream: terminal, ...options });
    manager.counter(10, 'job');
    expect([terminal.screen.text, terminal.screen.hasHadMargins]).toEqual([expect.stringMatching(/job/), false]);
    manager.stop();
  },
);
