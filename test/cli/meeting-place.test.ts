import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { callLeader, takeSeat } from '../../src/cli/meeting-place.js';
import { project } from '../support/programs.js';

test('a command that found a stale socket spares the new one that took its place and its inode', async () => {
  const path = join(project({}).path, 'seat');
  writeFileSync(path, '');
  utimesSync(path, 1, 1);
  const call = callLeader(path);
  // Written in place, so that the inode stays the same, as it does when a file system hands it out again.
  writeFileSync(path, 'new');
  expect(await call).toBeUndefined();
  expect(await takeSeat(path)).toBeUndefined();
});

test('a stale socket is cleared, and a leader takes its own away', async () => {
  const path = join(project({}).path, 'seat');
  writeFileSync(path, '');
  expect(await callLeader(path)).toBeUndefined();
  (await takeSeat(path)).vacate();
  const seat = await takeSeat(path);
  onTestFinished(() => seat?.vacate());
  expect(seat).toBeDefined();
});
