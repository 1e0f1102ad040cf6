import { expect, onTestFinished, test } from 'vitest';
import { Manager } from '../../src/index.js';
import { moveRows } from '../../src/manager/move-rows.js';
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

test('a clock that grows by a digit stays within the width, and a still row keeps its columns', () => {
  const spinner = {
    row: 0,
    start: 0,
    end: 1,
    motion: { kind: 'spinner', frames: ['-', '|'], intervalMs: 200, timeMs: 0 },
  };
  const clock = { row: 0, start: 7, end: 9, motion: { kind: 'clock', style: 'short', timeMs: 9900 } };
  const frame = { rows: ['- work 9s ok', 'bare 9s'], moving: [spinner, clock, { ...clock, row: 1, start: 5, end: 7 }] };
  expect(moveRows(frame, 200, 12, 'moving')).toEqual(['| work 10s o', 'bare 10s']);
  expect(moveRows(frame, 0, 12, 'still')).toEqual(['* work    ok', 'bare 9s']);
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
