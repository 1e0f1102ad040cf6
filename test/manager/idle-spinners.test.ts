import { expect, onTestFinished, test } from 'vitest';
import { Manager } from '../../src/index.js';
import { LastFrame } from '../../src/manager/last-frame.js';
import { FakeTerminal } from '../support/fakes.js';
import { inShell } from '../support/shell.js';
import { eventually } from '../support/wait.js';

/** A modern row that has been left alone until its spinner turns between two layouts. Each layout reads the postfix. */
async function idleRow() {
  const terminal = new FakeTerminal(60, 10);
  const manager = new Manager({ stream: terminal });
  onTestFinished(() => manager.stop());
  const state = { layouts: 0, word: 'first' };
  const postfix = {
    get word() {
      state.layouts++;
      return state.word;
    },
  };
  const counter = manager.counter({ desc: 'waiting for the server', format: 'modern', postfix });
  const row = () => terminal.screen.lines.at(-1);
  const glyphsByLayout = {};
  await eventually(() => {
    glyphsByLayout[state.layouts] ??= new Set();
    expect(glyphsByLayout[state.layouts].add(row()[0]).size).toBeGreaterThan(2);
  });
  return { terminal, manager, counter, state, row };
}

test('an idle row still gets new figures, and shows a change', async () => {
  const { counter, state, row } = await idleRow();
  state.word = 'second';
  await eventually(() => expect(row()).toMatch(/ [2-9]s {2}word=second$/));
  counter.update(7);
  await eventually(() => expect(row()).toMatch(/server {2}7 /));
});

test('an idle row is laid out again for a new width', async () => {
  const { terminal, row } = await idleRow();
  terminal.resize(24, 10);
  await eventually(() => expect(row()).toMatch(/^. wait.*….*ver {2}\ds/));
});

test('an idle row stays away during suspend()', async () => {
  const { terminal, manager, row } = await idleRow();
  let ticks = 0;
  manager.subscribe(() => ticks++);
  await manager.suspend(async () => {
    await eventually(() => expect(ticks).toBeGreaterThan(2));
    expect(terminal.screen.text.trim()).toBe('');
  });
  expect(row()).toMatch(/waiting/);
});

test('a clock that grows by a digit, or a frame near a second old, needs a new layout', () => {
  const size = { columns: 10, lines: 5 };
  const frameAt = (timeMs) => {
    const moving = [{ row: 0, start: 5, end: 7, motion: { kind: 'clock', style: 'short', timeMs } }];
    return new LastFrame([{ rows: ['work 8s'], moving }], '', size, 0);
  };
  expect(frameAt(8900).rowsAt(200, size)).toEqual(['work 9s']);
  expect(frameAt(9900).rowsAt(200, size)).toBeUndefined();
  expect(frameAt(8000).rowsAt(900, size)).toBeUndefined();
});

test('a step that was idle goes on through a block, and Ctrl-C leaves its time', async () => {
  const shell = await inShell(`import { step } from 'footlights';
    await step('work', async () => { await gate('block'); console.log('blocking'); gateSync('never'); });`);
  await shell.sees(/work {2}2s/);
  shell.open('block');
  await shell.sees(/blocking[\s\S]*work {2}[5-9]s/);
  shell.type('\x03');
  await shell.sees(/■ work {2}[4-9]\.\ds {2}stopped/);
  expect(shell.reserved).toBe(0);
});
