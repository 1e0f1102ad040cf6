import { describe, expect, test } from 'vitest';
import { childrenOf, pidOf, stateOf } from '../support/processes.js';
import { project, run } from '../support/programs.js';
import { inShell, TERMINALS } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const START = `
import { Manager } from 'footlights';
const manager = new Manager({ defaults: { format: '{desc} {n}{postfix}' } });
console.log('pid ' + process.pid);
const bar = manager.counter(1e15, 'bar');
bar.update(3);
`;
const WAITED = `await sleep(1); bar.postfix = 'waited';`;
const FOREVER = 'setInterval(() => {}, 1000);';

const barsOf = (shell) => shell.lines.filter((line) => line.includes('bar'));

async function endsSane(shell, status) {
  expect(await shell.status()).toBe(status);
  await eventually(() => expect(shell.reserved).toBe(0));
}

test.each([
  ['a natural end', '', 0],
  ['process.exit(0)', 'process.exit(0);', 0],
  ['process.exit', 'process.exit(7);', 7],
  ['an exit code that was set', 'process.exitCode = 5;', 5],
  [
    'process.exit from inside a frame',
    `manager.counter({ format: '{x}', leave: false, fields: { x: () => process.exit(4) } }).refresh();`,
    4,
  ],
])('%s leaves the final bar', async (_name, ending, status) => {
  const shell = await inShell(START + ending);
  await endsSane(shell, status);
  expect(shell.output.slice(1)).toEqual([status === 0 ? 'bar 3' : 'bar 3 stopped']);
});

test.each([`throw new Error('boom');`, `${WAITED} Promise.reject(new Error('boom'));`])(
  'an uncaught error is printed whole, below the final bar: %s',
  async (ending) => {
    const shell = await inShell(START + ending);
    await endsSane(shell, 1);
    expect(shell.text).toMatch(/\nbar 3.* stopped\nfile:.*main\.mjs[\s\S]*\nError: boom\n +at /);
    expect(shell.text.match(/^bar 3/gm)).toHaveLength(1);
  },
);

describe.each(TERMINALS)('in %s', (terminal) => {
  test.each([
    ['Ctrl-C', (shell) => shell.type('\x03'), 130],
    ['SIGTERM', (shell) => process.kill(pidOf(shell), 'SIGTERM'), 143],
  ])('%s leaves the final bar', async (_name, end, status) => {
    const shell = await inShell(START + WAITED + FOREVER, { terminal });
    await shell.sees('waited');
    end(shell);
    await endsSane(shell, status);
    await eventually(() => expect(barsOf(shell)).toEqual([expect.stringMatching(/^bar 3.* stopped$/)]));
  });

  test.each([
    ['from the start', ''],
    ['after async work', WAITED],
  ])('Ctrl-C stops a synchronous loop, %s', async (_name, before) => {
    const shell = await inShell(`${START}${before} console.log('looping'); for (;;) bar.update();`, { terminal });
    await shell.sees('looping');
    shell.type('\x03');
    await endsSane(shell, 130);
    await eventually(() => expect(barsOf(shell)).toEqual([expect.stringMatching(/^bar \d+.* stopped$/)]));
  });

  test('Ctrl-C in the first step of a long plan does not say that it was not run', async () => {
    const shell = await inShell(
      `import { getManager, step } from 'footlights';
      const plan = [...'abcdefg'].map((name) => getManager().counter({ desc: 'bar ' + name, pending: true }));
      step(plan[0], () => gateSync('never'));`,
      { terminal },
    );
    await shell.sees(/bar a +1s/);
    shell.type('\x03');
    await endsSane(shell, 130);
    await eventually(() => expect(barsOf(shell).join('\n')).toMatch(/^■ bar a .*stopped\n○ bar b +not run/));
  });

  test('SIGKILL leaves a whole terminal', async () => {
    const shell = await inShell(START + WAITED + FOREVER, { terminal });
    await shell.sees('waited');
    process.kill(pidOf(shell), 'SIGKILL');
    await endsSane(shell, 137);
    await shell.enter('seq 30');
    await eventually(() => expect(shell.rows.slice(-3)).toEqual(['29', '30', '[0]']));
    expect(barsOf(shell)).toEqual([expect.stringMatching(/^bar 3.* stopped$/)]);
  });

  test('Ctrl-Z gives the shell the terminal, and fg brings the bar back at the new size', async () => {
    const shell = await inShell(
      `${START} manager.counter({ format: 'size {ncols}x{nrows}' }); ${WAITED} await gate('end');`,
      { terminal },
    );
    await shell.sees('waited');
    shell.type('\x1a');
    await endsSane(shell, 148);
    await eventually(() => expect(shell.text).not.toContain('bar'));
    shell.resize(60, 12);
    await shell.enter('fg');
    await eventually(() => expect(shell.rows.slice(-2)).toEqual(['bar 3, waited', 'size 60x12']));
    expect(shell.text).toContain('Stopped');
    shell.open('end');
    await endsSane(shell, 0);
  });
});

test.each([
  ['abort', 'node main.mjs', 'process.abort();'],
  [
    'running out of memory',
    'node --max-old-space-size=24 main.mjs',
    'for (const hoard = []; ; ) hoard.push(Array(1e5).fill(hoard.length));',
  ],
])('%s leaves a whole terminal', async (_name, command, ending) => {
  const shell = await inShell(`${START} await gate('end'); ${ending}`, { command: `ulimit -c 0; ${command}` });
  await eventually(() => expect(shell.reserved).toBe(1));
  shell.open('end');
  await endsSane(shell, 134);
});

test.each(['on', 'once'])("a program's own SIGINT handler, added with %s, decides for itself", async (method) => {
  const shell = await inShell(`
    process.${method}('SIGINT', () => { console.log('going on'); bar.update(); });
    ${START}${WAITED} await gate('end');`);
  await shell.sees('waited');
  shell.type('\x03');
  await eventually(() => expect(shell.rows.at(-1)).toBe('bar 4, waited'));
  shell.open('end');
  await endsSane(shell, 0);
});

test('a Ctrl-C at the very start of a synchronous loop is not lost, also when the bar came late', async () => {
  const shell = await inShell(`
    import { Manager } from 'footlights';
    const bar = new Manager().counter({ delayMs: 300, format: 'late bar' });
    await gate('loop'); console.log('blocked'); gateSync('update');
    for (;;) bar.update();`);
  await shell.sees('late bar');
  shell.open('loop');
  await shell.sees('blocked');
  shell.type('\x03');
  await shell.sees('^C');
  shell.open('update');
  await endsSane(shell, 130);
});

test('one helper process serves all bars, and ends with the program', async () => {
  const shell = await inShell(`${START} bar.close();
    for (let i = 0; i < 3; i++) { const other = new Manager().counter({ leave: false }); other.refresh(); other.close(); }
    console.log('ready'); await gate('end');`);
  await shell.sees('ready');
  const helpers = childrenOf(pidOf(shell));
  expect(helpers).toHaveLength(1);
  shell.open('end');
  await shell.status();
  await eventually(() => expect(stateOf(helpers[0])).toMatch(/^(Z.*)?$/));
});

test.each([
  ['turned off', 'FOOTLIGHTS_HELPER_PROCESS=0 node main.mjs'],
  [
    'not permitted',
    `node ${process.allowedNodeEnvironmentFlags.has('--permission') ? '--permission' : '--experimental-permission'} --allow-fs-read='*' --no-warnings main.mjs`,
  ],
])('with the helper process %s, no process is started and no margins are set', async (_name, command) => {
  const shell = await inShell(`${START} for (let i = 0; i < 3e6; i++) bar.update(0); ${WAITED}${FOREVER}`, {
    command,
    columns: 120,
  });
  await shell.sees('waited');
  expect(childrenOf(pidOf(shell))).toEqual([]);
  shell.type('\x03');
  await shell.sees('[130]');
  expect(shell.screen.hasHadMargins).toBe(false);
});

test.runIf(process.platform === 'linux')('a background job pins no rows', async () => {
  const shell = await inShell(`${START} bar.refresh(); console.log('drawn'); await gate('end');`, {
    command: 'node main.mjs &',
  });
  await shell.sees('drawn');
  expect(shell.reserved).toBe(0);
  expect(shell.text).not.toContain('bar');
  shell.open('end');
  await shell.sees('bar 3');
});

test.runIf(process.platform === 'linux')('a job that goes on with bg leaves the shell a whole terminal', async () => {
  const shell = await inShell(
    `${START}${WAITED} await gate('more'); bar.refresh(); console.log('drawn'); await gate('end');`,
  );
  await shell.sees('waited');
  shell.type('\x1a');
  await endsSane(shell, 148);
  await shell.enter('bg');
  shell.open('more');
  await shell.sees('drawn');
  expect([shell.reserved, shell.text.includes('bar')]).toEqual([0, false]);
  shell.open('end');
  await shell.sees('bar 3');
});

test('a closed stderr does not crash the program', async () => {
  const where = project(`
    import { Manager } from 'footlights';
    const manager = new Manager();
    await gate('closed');
    for (let i = 0; i < 20; i++) { manager.counter(1).close(); await sleep(1); }
    console.log('survived');`);
  const { stdout, code } = await run('exec 3>&1; node main.mjs 2>&1 >&3 | { exec 0<&-; touch gate-closed; }', where);
  expect({ stdout, code }).toEqual({ stdout: 'survived\n', code: 0 });
});

test('a terminal that has gone away does not crash the program', async () => {
  const shell = await inShell(`
    process.on('SIGHUP', () => {});
    import { writeFileSync } from 'node:fs';
    ${START} await gate('gone');
    for (let i = 0; i < 5; i++) { bar.update(); bar.refresh(); await sleep(5); }
    bar.close(); await sleep(5);
    writeFileSync('survived', '');`);
  await shell.sees('bar 3');
  const closed = new Promise((resolve) => shell.pty.onExit(resolve));
  shell.pty.destroy();
  await closed;
  shell.open('gone');
  await eventually(async () => expect((await run('ls survived', shell.project)).code).toBe(0));
});
