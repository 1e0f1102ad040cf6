import { afterEach, describe, expect, test, vi } from 'vitest';
import { Manager } from '../../src/index.js';
import { FakeTerminal } from '../support/fakes.js';
import { inShell } from '../support/shell.js';
import { eventually } from '../support/wait.js';

afterEach(() => void vi.useRealTimers());

test("vitest's runAllTimers ends with a counter open, and its bar goes on with the real timers", async () => {
  vi.useFakeTimers();
  const terminal = new FakeTerminal();
  const manager = new Manager({ stream: terminal });
  const bar = manager.counter({ format: 'bar {n}' });
  expect(vi.getTimerCount()).toBe(0);
  setTimeout(() => bar.update(), 1000);
  vi.runAllTimers();
  vi.useRealTimers();
  bar.update(41);
  await eventually(() => expect(terminal.screen.text.trim()).toBe('bar 42'));
  manager.stop();
});

const FAKES = {
  sinon: `
    const clock = (await import('@sinonjs/fake-timers')).default.install();
    const runAll = () => clock.runAll();
    const restore = () => clock.uninstall();`,
  'node:test': `
    const { timers } = (await import('node:test')).mock;
    timers.enable();
    const runAll = () => timers.runAll();
    const restore = () => timers.reset();`,
};
const IMPORT = `const { Manager } = await import('footlights');`;

const AFTERWARDS = [
  `bar.close(); restore(); const later = open(); later.update(); later.update(41);`,
  'bar.update(41); restore();',
];

describe.each(Object.entries(FAKES))("%s's fake timers", (_name, fake) => {
  test.each([
    ['before', fake + IMPORT],
    ['after', IMPORT + fake],
  ])('installed %s the import run out, and then a later bar or the same has a running clock', async (_when, start) => {
    const check = async (rest) => {
      const source = `${start}
        const open = () => new Manager().counter({ format: 'bar {n} {elapsed}' });
        const bar = open();
        setTimeout(() => bar.update(), 3_600_000);
        runAll();
        ${rest} await gate('end');`;
      const shell = await inShell(source, { command: 'node --no-warnings main.mjs' });
      await eventually(() => expect(shell.rows.at(-1), rest).toMatch(/^bar 42 00:0[1-9]$/));
    };
    await Promise.all(AFTERWARDS.map(check));
  });
});
