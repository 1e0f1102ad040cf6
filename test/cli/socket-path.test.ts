import { chmodSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { pipelineSocketPath } from '../../src/cli/display/socket-path.js';
import { temporaryFolder } from '../support/programs.js';

const NAME = `footlights-${process.getuid()}`;

test('a folder that belongs to another user is not used', () => {
  const base = temporaryFolder();
  expect(dirname(pipelineSocketPath([base]))).toBe(join(base, NAME));
  // The folder made for this pretended user belongs to the real one.
  const getuid = vi.spyOn(process, 'getuid').mockReturnValue(process.getuid() + 1);
  onTestFinished(() => getuid.mockRestore());
  expect(pipelineSocketPath([base])).toBeUndefined();
});

test.each([
  ['open to the group', (folder) => [mkdirSync(folder), chmodSync(folder, 0o710)]],
  ['a link', (folder) => symlinkSync(temporaryFolder(), folder)],
])('a folder that is %s gives way to the next', (_name, make) => {
  const [first, second] = [temporaryFolder(), temporaryFolder()];
  make(join(first, NAME));
  expect(dirname(pipelineSocketPath([first, second]))).toBe(join(second, NAME));
});

test('a folder whose socket path would be cut gives way to the next', () => {
  const short = temporaryFolder();
  // Few enough characters, and too many bytes.
  const long = join(short, 'é'.repeat(35));
  mkdirSync(long);
  expect(dirname(pipelineSocketPath([long, short]))).toBe(join(short, NAME));
});
