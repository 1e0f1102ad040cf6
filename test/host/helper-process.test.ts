import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { runToEnd } from '../support/endings.js';
import { childrenOf, pidOf, stateOf } from '../support/processes.js';
import { run } from '../support/programs.js';
import { inShell, TERMINALS } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const start = (options = '') => `
import { Manager } from 'footlights';
const manager = new Manager({ defaults: { format: '{desc} {n}{postfix}' }, ${options} });
`;
const BARS = `
console.log('pid ' + process.pid);
const bar = manager.counter({ desc: 'first', initial: 3 });
manager.counter({ desc: 'brief', leave: false });
manager.counter({ desc: 'other', initial: 5 }).refresh();
`;
const IDLE = `note('ready'); await sleep(30_000);`;
const ENDINGS = [
  ['Ctrl-C', (shell) => shell.type('\x03'), 130],
  ['SIGTERM', (shell) => process.kill(pidOf(shell), 'SIGTERM'), 143],
  ['SIGKILL', (shell) => process.kill(pidOf(shell), 'SIGKILL'), 137],
];

const rowsOf = (shell) => shell.lines.filter((line) => /first|brief|other/.test(line));

describe.each(TERMINALS)('in %s', (terminal) => {
  describe.each([
    ['an idle program', `await gate('never');`],
    ['a loop that updates', 'for (;;) bar.update(0);'],
    ['a blocked program', `gateSync('never');`],
  ])('%s', (_state, body) => {
    test.each(ENDINGS)('leaves its final rows above the prompt after %s', async (_name, end, status) => {
      const shell = await inShell(`${start()}${BARS} console.log('ready'); ${body}`, { terminal });
      await shell.sees('ready');
      end(shell);
      await eventually(() => expect(rowsOf(shell)).toEqual(['first 3 stopped', 'other 5 stopped']));
      expect([await shell.status(), shell.reserved]).toEqual([status, 0]);
      expect(shell.text).toMatch(/^pid \d+\nready\n/m);
    });
  });
});

test('the final rows are those that the screen last showed', async () => {
  const source = `${start()} const bar = manager.counter(9, 'bar'); bar.update(4); bar.refresh();
    note('ready'); gateSync('never');`;
  const { screen } = await runToEnd(source, { signal: 'SIGINT', isTerminal: true });
  await eventually(() => expect(screen.lines).toEqual(['bar 4 stopped']));
});

test('the final rows of many bars catch up with the screen', async () => {
  const source = `${start('maxRows: 20')}
    const bars = Array.from({ length: 20 }, () => manager.counter({ desc: 'bar' }));
    for (let i = 0; i < 5; i++) for (const bar of bars) { bar.update(); bar.refresh(); }
    await sleep(1000); console.log('pid ' + process.pid); gateSync('never');`;
  const shell = await inShell(source, { rows: 30 });
  await shell.sees(/pid \d+/);
  process.kill(pidOf(shell), 'SIGKILL');
  await eventually(() => expect(shell.text.match(/bar 5 stopped/g)).toHaveLength(20));
});

test.each(['SIGUSR2', 'SIGALRM'])('the helper outlives a %s that ends the whole job', async (signal) => {
  const { screen } = await runToEnd(`${start()} manager.counter(9, 'bar'); ${IDLE}`, { signal, isTerminal: true });
  await eventually(() => expect([screen.lines, screen.isSane]).toEqual([['bar 0 stopped'], true]));
});

test('no signal that a job can get ends or stops the helper', async () => {
  const shell = await inShell(`${start()}${BARS} console.log('ready'); await gate('never');`);
  await shell.sees('ready');
  const [helper] = childrenOf(pidOf(shell));
  // Once it waits for input, its traps are set.
  await eventually(() => expect(stateOf(helper)).toMatch(/^S/));
  for (const name of ['INT', 'TERM', 'HUP', 'QUIT', 'USR1', 'USR2', 'ALRM', 'TTOU', 'TTIN']) {
    process.kill(helper, `SIG${name}`);
  }
  shell.type('\x1a');
  await shell.sees('Stopped');
  await eventually(() => expect(shell.reserved).toBe(0));
});

test('the helper clears the taskbar', async () => {
  const shell = await inShell(`${start('taskbar: true')} await gate('draw'); ${BARS} await gate('never');`, {
    env: { WT_SESSION: 1 },
  });
  const states = [];
  shell.screen.xterm.parser.registerOscHandler(9, (data) => states.push(data.split(';')[1]) > 0);
  shell.open('draw');
  await shell.sees('other');
  process.kill(pidOf(shell), 'SIGKILL');
  await eventually(() => expect(states).toEqual(['3', '0']));
});

const SHELLS = [['dash'], ['bash', '--posix'], ['busybox', 'sh'], ['zsh', '--emulate', 'sh']].filter(
  ([name, ...flags]) => spawnSync(name, [...flags, '-c', ':']).status === 0,
);

test.each(SHELLS.map((command) => [command.join(' '), command]))('text stays text in %s', async (_name, command) => {
  const labels = [
    `$(touch hacked) \`touch hacked\` '; touch hacked; ' "$HOME" * ~`,
    '%s %n %999d \\n \\033[2J \\c \\',
    'one\nrestore\ttwo\x1b[2J\x01\0',
    // dash marks its own strings with the bytes 0x81 to 0x88, all of which are here.
    '日本語 ÁÂÃÄÅÆÇÈ █▉ 🙂',
  ];
  const source = `
    import childProcess from 'node:child_process';
    const { spawn } = childProcess;
    const [shell, ...flags] = ${JSON.stringify(command)};
    childProcess.spawn = (_file, args, options) => spawn(shell, [...flags, ...args], { ...options, cwd: '.' });
    ${start()}
    for (const desc of ${JSON.stringify(labels)}) manager.counter({ desc, format: '{desc}' }).refresh();
    ${IDLE}`;
  const { screen, where } = await runToEnd(source, { signal: 'SIGTERM', isTerminal: true });
  const shown = labels.with(2, 'one\\nrestore\\ttwo\\x1b[2J\\x01\\x00').map((label) => `${label} stopped`);
  await eventually(() => expect(screen.lines.map((line) => line.replace(/ +stopped$/, ' stopped'))).toEqual(shown));
  expect((await run('ls', where)).stdout).not.toContain('hacked');
});

const PERMISSION = process.allowedNodeEnvironmentFlags.has('--permission') ? 'permission' : 'experimental-permission';
const NO_SHELL = `
import childProcess from 'node:child_process';
const { spawn } = childProcess;
childProcess.spawn = (_file, ...rest) => spawn('/no/such/shell', ...rest);
`;

test.each([
  ['the option', start('helperProcess: false'), 'node main.mjs'],
  ['the variable', start(), 'FOOTLIGHTS_HELPER_PROCESS=0 node main.mjs'],
  ['no permission', start(), `node --${PERMISSION} --allow-fs-read='*' --no-warnings main.mjs`],
  ['a shell that does not start', NO_SHELL + start(), 'node main.mjs'],
  ['the option, and handleSignals', start('helperProcess: false, handleSignals: true'), 'node main.mjs'],
])('with no helper, owing to %s, rows are inline and set no margins', async (_name, source, command) => {
  const shell = await inShell(`${source}${BARS} console.log('ready'); await gate('never');`, { command, columns: 120 });
  // The empty row is the cursor's.
  await eventually(() => expect(shell.output.slice(1)).toEqual(['ready', '', 'first 3', 'brief 0', 'other 5']));
  expect(childrenOf(pidOf(shell))).toEqual([]);
  shell.type('\x03');
  await shell.sees(/\[130\]/);
  expect([shell.screen.hasHadMargins, shell.screen.isSane]).toEqual([false, true]);
});
