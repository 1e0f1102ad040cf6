import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { project } from '../support/programs.js';

function start(flags, variables = {}) {
  const { path, env } = project();
  const child = spawn('sh', ['-c', `ulimit -c 0; exec footlights ${flags}`], {
    cwd: path,
    env: { ...env, ...variables },
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  child.stdin.on('error', () => {});
  return child;
}

/** Sends the signal as soon as three lines have passed, with the input still open. */
async function signalled(signal, flags, variables) {
  const child = start(flags, variables);
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  // Data is counted just after it is written, so the lines have been counted once the next write arrives.
  for (const text of ['a\nb\nc\n', 'd']) {
    child.stdin.write(text);
    await once(child.stdout, 'data');
  }
  child.kill(signal);
  const [, endedBy] = await once(child, 'close');
  return [endedBy, stderr];
}

test.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'])(
  '%s leaves one stopped line with the last count, and ends the process',
  async (signal) => {
    expect(await signalled(signal, `--bar_format '{n} {state}'`)).toEqual([signal, '3 stopped\n']);
  },
);

test.each([
  ['--numeric --mininterval 60', {}, '3\n'],
  ['--disable', {}, ''],
  ['', { FOOTLIGHTS_MODE: 'off' }, ''],
])('with "%s" and %j a signal adds no text', async (flags, variables, stderr) => {
  expect(await signalled('SIGTERM', flags, variables)).toEqual(['SIGTERM', stderr]);
});

test.each(['', '--numeric', '--tee --null --plain_interval 0'])(
  'with "%s" a signal ends it while nobody reads its output',
  async (flags) => {
    const child = start(`${flags} /dev/zero`);
    await Promise.race([child.stdout, child.stderr].map((stream) => once(stream, 'readable')));
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([null, 'SIGTERM']);
  },
);
