import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { eventually } from './wait.js';

export const linesOf = (text) => text.split('\n').filter(Boolean);
export const eventsOf = (text) => linesOf(text).map((line) => JSON.parse(line));

/** Each ending in a JSON log, such as `Build > api failed 3`. */
export const endingsOf = (text) =>
  linesOf(text)
    .filter((line) => line.startsWith('{"footlights":1,"event":"end"'))
    .map((line) => JSON.parse(line))
    .map(({ path, state, count }) => `${path.join(' > ')} ${state} ${count}`);

export const ownFolder = ({ path }) => join(path, `footlights-${process.getuid()}`);
export const ownFiles = (where) => (existsSync(ownFolder(where)) ? readdirSync(ownFolder(where)) : []);

/** Starts a shell command in a process group of its own, and gathers its output as it comes. */
export function launch(command, where) {
  const child = spawn('sh', ['-c', command], { cwd: where.path, env: where.env, detached: true });
  const running = {
    child,
    stdout: '',
    stderr: '',
    ended: once(child, 'close'),
    sees: (pattern) => eventually(() => expect(running.stdout + running.stderr).toMatch(pattern)),
    async pidOf(name) {
      const pattern = new RegExp(`${name} pid (\\d+)`);
      await running.sees(pattern);
      return Number(pattern.exec(running.stdout + running.stderr)[1]);
    },
  };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      running[name] += text;
    });
  }
  onTestFinished(() => {
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch {
      // All have ended.
    }
  });
  return running;
}
