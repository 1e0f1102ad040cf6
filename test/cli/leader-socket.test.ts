import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { connectToLeader, listenAsLeader } from '../../src/cli/display/leader-socket.js';
import { project } from '../support/programs.js';

test('a command that found a stale socket spares the new one that took its place and its inode', async () => {
  const path = join(project({}).path, 'socket');
  writeFileSync(path, '');
  utimesSync(path, 1, 1);
  const call = connectToLeader(path);
  // Written in place, so that the inode stays the same, as it does when a file system hands it out again.
  writeFileSync(path, 'new');
  expect(await call).toBeUndefined();
  expect(await listenAsLeader(path)).toBeUndefined();
});

test('a stale socket is cleared, and a leader takes its own away', async () => {
  const path = join(project({}).path, 'socket');
  writeFileSync(path, '');
  expect(await connectToLeader(path)).toBeUndefined();
  (await listenAsLeader(path)).close();
  const socket = await listenAsLeader(path);
  onTestFinished(() => socket?.close());
  expect(socket).toBeDefined();
});
