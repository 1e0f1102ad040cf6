import { describe, expect, test } from 'vitest';
import { AS_PROCESS_1, canBeProcess1, runToEnd } from '../support/endings.js';
import { eventually } from '../support/wait.js';

const start = (options = 'handleSignals: !process.env.UNHANDLED') => `
const { Manager } = await import('footlights');
const manager = new Manager({ defaults: { format: '{desc} {n}{postfix}' }, ${options} });
const bar = manager.counter(9, 'bar');
bar.update(3);
`;
const IDLE = `note('ready'); await sleep(30_000);`;
const BLOCKED = `note('ready'); gateSync('sent');`;

/** Runs the program with the option and without, and expects the same ending. */
async function compare(source, options) {
  const oracle = { ...options, env: { FOOTLIGHTS_MODE: 'off', UNHANDLED: '1' } };
  const [without, handled] = await Promise.all([runToEnd(source, oracle), runToEnd(source, options)]);
  expect(handled.ending).toEqual(without.ending);
  return handled;
}

test.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'])('%s leaves the last plain line', async (signal) => {
  const { ending, screen } = await compare(start() + IDLE, { signal });
  expect([ending.signal, screen.lines]).toEqual([signal, ['bar 3 stopped']]);
});

test('reports and subscribers get the final figures', async () => {
  const { ending } = await runToEnd(
    `${start()}
    manager.subscribe((all) => note(all.map((one) => one.count + ' ' + one.state)), { intervalMs: 1e6 });
    const report = { to: note, everyMs: 1e6, last: true, format: 'report {n}' };
    const other = manager.counter({ report });
    await sleep(20); other.update(7); bar.update(); ${IDLE}`,
    { signal: 'SIGTERM' },
  );
  expect([ending.signal, ...ending.steps.slice(-3)]).toEqual([
    'SIGTERM',
    'ready',
    'report 7 stopped',
    '4 stopped,7 stopped',
  ]);
});

test.each([
  ['with the helper process', undefined, 'SIGINT'],
  ['in a region with no helper process', `mode: 'region', helperProcess: false`, 'SIGINT'],
  ['in a region with no helper process', `mode: 'region', helperProcess: false`, 'SIGHUP'],
])('%s, a terminal gets one final row and ends as it does without bars', async (_name, options, signal) => {
  const { screen } = await compare(`${start(options)} await sleep(20); bar.update(); ${IDLE}`, {
    signal,
    isTerminal: true,
  });
  await eventually(() => expect([screen.lines, screen.isSane]).toEqual([['bar 4 stopped'], true]));
  expect(screen.hasHadMargins).toBe(true);
});

describe('a signal that waits for the event loop is not lost', () => {
  test.each([
    ['in a block', `${BLOCKED} await sleep(30_000);`],
    ['in the last statement', BLOCKED],
    ['in the last timer', `setTimeout(() => { ${BLOCKED} }, 20);`],
    ['in the last callback', `await sleep(20); setImmediate(() => { ${BLOCKED} });`],
    ['when the bar closes meanwhile', `await sleep(20); ${BLOCKED} bar.close(); manager.stop();`],
    ['after execa', `const { execa } = await import('execa'); await execa('true'); ${BLOCKED}`],
    ['in work that beforeExit started', `process.once('beforeExit', () => setTimeout(() => { ${BLOCKED} }));`],
  ])('%s', async (_name, body) => {
    const { ending, screen } = await runToEnd(start() + body, { signal: 'SIGTERM' });
    expect([ending.signal, ending.steps.at(-1)]).toEqual(['SIGTERM', 'ready']);
    expect(screen.text).toMatch(/^bar 3( stopped)?$/);
  });
});

describe.each([
  ['before', (own) => own + start()],
  ['after', (own) => start() + own],
])("a program's handler, added %s the first bar", (_when, withBar) => {
  const RESEND = `process.kill(process.pid, SIGNAL);`;
  const GO_ON = `() => { note('handler'); isHandled = true; }`;

  test.each([
    ['goes on', `process.on(SIGNAL, ${GO_ON});`, null],
    ['goes on, once', `process.once(SIGNAL, ${GO_ON});`, null],
    ['goes on, once and first', `process.prependOnceListener(SIGNAL, ${GO_ON});`, null],
    ['sends the signal again', `process.once(SIGNAL, () => { ${RESEND} note('outlived it'); });`, 'SIGINT'],
    ['sends it again later', `process.once(SIGNAL, async () => { await sleep(5); ${RESEND} });`, 'SIGINT'],
    ['exits if it is alone', `process.on(SIGNAL, () => process.listenerCount(SIGNAL) === 1 && process.exit(9));`, null],
  ])('%s', async (name, handler, signal) => {
    const body = `await sleep(1); note('ready'); for (let i = 0; i < 2000 && !isHandled; i++) await sleep(5);`;
    const { ending, screen } = await compare(withBar(`let isHandled = false; ${handler}`) + body, { signal: 'SIGINT' });
    expect([ending.signal, screen.lines]).toEqual([signal, [name.startsWith('goes on') ? 'bar 3' : 'bar 3 stopped']]);
  });
});

const REQUIRE = `(await import('node:module')).createRequire(import.meta.url)`;

describe.each([
  ['3', `${REQUIRE}('signal-exit-3')`],
  ['4 as CommonJS', `${REQUIRE}('signal-exit').onExit`],
  ['4 as a module', `(await import('signal-exit')).onExit`],
])('a hook of signal-exit %s', (_version, loading) => {
  const load = `const onExit = ${loading};`;
  const hook = `onExit((code, signal) => { note('hook ' + (signal ?? code)); });`;

  test.each([
    ['added first', load + hook + start()],
    ['loaded first and added last', load + start() + hook],
    ['loaded last', start() + load + hook],
    ['removed and added again', `${load} const remove = ${hook} ${start()} remove(); ${hook}`],
  ])('%s runs once, however the program ends', async (_order, source) => {
    const [signalled, natural, exited] = await Promise.all([
      compare(source + IDLE, { signal: 'SIGTERM' }),
      compare(`${source} bar.close();`),
      compare(`${source} process.exit(4);`),
    ]);
    expect([signalled.ending.steps, signalled.screen.lines]).toEqual([['ready', 'hook SIGTERM'], ['bar 3 stopped']]);
    expect(natural.ending.steps).toEqual(['beforeExit', 'exit 0', 'hook 0']);
    expect(exited.ending.steps).toEqual(['exit 4', 'hook 4']);
  });
});

test('a hook of signal-exit 4 can still keep the process alive', async () => {
  const hook = `import { onExit } from 'signal-exit'; onExit(() => { setTimeout(process.exit, 5, 6); return true; });`;
  const { ending } = await compare(hook + start() + IDLE, { signal: 'SIGTERM' });
  expect(ending.code).toBe(6);
});

test('beforeExit comes again after the work that it started, and when the program emits it', async () => {
  const { ending } = await compare(`${start()}
    process.emit('beforeExit');
    process.once('beforeExit', () => setTimeout(note, 1, 'work'));`);
  expect(ending.steps).toEqual(['beforeExit', 'beforeExit', 'work', 'beforeExit', 'exit 0']);
});

test.each([
  ['SIGXFSZ, which Node ignores,', { signal: 'SIGXFSZ' }],
  ...(canBeProcess1 ? [['a signal to process 1', { signal: 'SIGTERM', launcher: AS_PROCESS_1 }]] : []),
])('%s stops neither the program nor its bar', async (_name, options) => {
  const { screen } = await compare(`${start()} ${BLOCKED} await sleep(20); bar.update();`, options);
  expect(screen.lines).toEqual(['bar 4']);
});
