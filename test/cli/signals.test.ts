import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { project } from '../support/programs.js';
import { eventually } from '../support/wait.js';

/** Sends the signal once three lines have been shown, with the input still open. */
async function signalled(signal, flags) {
  const { path, env } = project();
  const child = spawn('footlights', flags, { cwd: path, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  child.stdin.write('a\nb\nc\n');
  await eventually(() => expect(stderr).toMatch(/^3/m));
  child.kill(signal);
  const [, endedBy] = await once(child, 'close');
  return { endedBy, lines: stderr.trimEnd().split('\n') };
}

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('%s leaves one stopped line, and ends the process', async (signal) => {
  const { endedBy, lines } = await signalled(signal, ['--plain_interval', '0.1', '--bar_format', '{n} {state}']);
  expect([endedBy, lines.filter((line) => !line.endsWith('running'))]).toEqual([signal, ['3 stopped']]);
});

test('with --numeric a signal adds no text', async () => {
  const { endedBy, lines } = await signalled('SIGTERM', ['--numeric']);
  expect([endedBy, lines.filter((line) => line !== '0')]).toEqual(['SIGTERM', ['3']]);
});
