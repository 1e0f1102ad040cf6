import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** What programs can import beside footlights. */
const PACKAGES = [
  '@clack',
  '@inquirer',
  '@sinonjs',
  'esbuild',
  'execa',
  'listr2',
  'log-update',
  'ora',
  'p-retry',
  'piscina',
  'signal-exit',
  'signal-exit-3',
];

// A program waits at a gate until the test opens it, so neither has to guess how fast the other is.
const PRELUDE = `
import { existsSync as exists } from 'node:fs';
const isOpen = (name) => exists(new URL('gate-' + name, import.meta.url));
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const gate = async (name) => { while (!isOpen(name)) await sleep(10); };
const gateSync = (name) => { while (!isOpen(name)) block(10); };
`;

export function temporaryFolder() {
  const path = realpathSync(mkdtempSync(join(tmpdir(), 'fl-')));
  onTestFinished(() => rmSync(path, { recursive: true, force: true, maxRetries: 3 }));
  return path;
}

/** A folder in which the built package is installed, with `main.mjs` and any other programs. */
export function project(programs = {}) {
  const path = temporaryFolder();
  mkdirSync(join(path, 'node_modules'));
  symlinkSync(ROOT, join(path, 'node_modules/footlights'));
  for (const name of PACKAGES) symlinkSync(join(ROOT, 'node_modules', name), join(path, 'node_modules', name));
  symlinkSync(join(ROOT, 'dist/cli.js'), join(path, 'footlights'));
  for (const [name, source] of Object.entries(typeof programs === 'string' ? { main: programs } : programs)) {
    writeFileSync(join(path, `${name}.mjs`), PRELUDE + source);
  }
  return {
    path,
    env: { ...process.env, PATH: `${path}:${process.env.PATH}`, XDG_RUNTIME_DIR: path },
    open: (name) => writeFileSync(join(path, `gate-${name}`), ''),
  };
}

/** Runs a shell command with pipes, and no terminal. */
export async function run(command, { path = ROOT, env = process.env } = {}, input = '') {
  const child = spawn('bash', ['-o', 'pipefail', '-c', command], { cwd: path, env });
  const chunks = { stdout: [], stderr: [] };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => chunks[name].push(chunk));
  child.stdin.on('error', () => {}).end(input);
  const [code, signal] = await once(child, 'close');
  const bytes = Buffer.concat(chunks.stdout);
  return { code, signal, bytes, stdout: bytes.toString(), stderr: Buffer.concat(chunks.stderr).toString() };
}
