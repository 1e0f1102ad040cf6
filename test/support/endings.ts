import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, existsSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { open } from 'node-pty';
import { expect, onTestFinished } from 'vitest';
import { childrenOf } from './processes.js';
import { project } from './programs.js';
import { Screen } from './screen.js';
import { eventually } from './wait.js';

// Steps go to a file, so that the last of them is there however the program ends.
const PRELUDE = `
import { appendFileSync } from 'node:fs';
const note = (step) => appendFileSync('steps', step + '\\n');
const SIGNAL = process.env.SIGNAL;
process.on('beforeExit', () => note('beforeExit'));
process.on('exit', (code) => note('exit ' + code));
if (process.stdin.isTTY) process.stdin.setRawMode(true);
`;

export const AS_PROCESS_1 = ['unshare', '-rpf', '--mount-proc'];
export const canBeProcess1 = spawnSync(AS_PROCESS_1[0], [...AS_PROCESS_1.slice(1), 'true']).status === 0;

function openTerminal(screen) {
  const pty = open({ cols: screen.xterm.cols, rows: screen.xterm.rows });
  const descriptor = openSync(pty.ptsName, constants.O_RDWR | constants.O_NOCTTY);
  // Frame by frame, so that the screen notices margins that come and go within one read.
  pty.master.on('data', (data) => {
    for (const part of data.split(/(?<=\[\?2026l)/)) screen.feed(part);
  });
  onTestFinished(() => {
    closeSync(descriptor);
    pty.master.destroy();
    pty.slave.destroy();
  });
  return descriptor;
}

/**
 * Runs a program with no shell in between, which would blur a signal with an exit code. Once the program has noted
 * `ready`, its process group gets the signal, as from a key, and the gate `sent` opens.
 */
export async function runToEnd(source, { signal, isTerminal = false, env, launcher = [] } = {}) {
  const where = project(PRELUDE + source);
  const screen = new Screen(100, 12, { convertEol: !isTerminal });
  const stdio = isTerminal ? openTerminal(screen) : 'pipe';
  const child = spawn('sh', ['-c', 'ulimit -c 0; exec "$@"', 'sh', ...launcher, process.execPath, 'main.mjs'], {
    cwd: where.path,
    env: { ...where.env, SIGNAL: signal, ...env },
    stdio: [stdio, stdio, stdio],
    detached: true,
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (data) => screen.feed(data));
  const closed = once(child, 'close');
  const path = join(where.path, 'steps');
  const steps = () => (existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : []);
  if (signal) {
    await eventually(() => expect(steps(), screen.text).toContain('ready'));
    process.kill(launcher.length > 0 ? childrenOf(child.pid)[0] : -child.pid, signal);
    where.open('sent');
  }
  const [code, endedBy] = await closed;
  const stty = isTerminal ? spawnSync('stty', ['-g'], { stdio: [stdio, 'pipe'], encoding: 'utf8' }).stdout : undefined;
  return { screen, where, ending: { code, signal: endedBy, steps: steps(), stty } };
}
