import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { spawn } from 'node-pty';
import { buildRelease } from '../scripts/release.js';

export const scratch = mkdtempSync(join(tmpdir(), 'footlights-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const env = { PATH: process.env.PATH, LANG: 'C.UTF-8', TERM: 'xterm-256color' };

/** Runs a command on a live pty of 100 by 50 cells. */
export function onPty(command, args) {
  const start = performance.now();
  const pty = spawn(command, args, { cols: 100, rows: 50, env, encoding: null });
  let bytes = 0;
  let tail = '';
  pty.onData((data) => {
    bytes += data.length;
    tail = data;
  });
  return new Promise((resolve, reject) => {
    pty.onExit(({ exitCode }) => {
      if (exitCode === 0) resolve({ bytes, seconds: (performance.now() - start) / 1000 });
      else reject(new Error(`${command} ${args.join(' ')} failed:\n${tail}`));
    });
  });
}

const CASES = fileURLToPath(new URL('cases', import.meta.url));

/** A copy of the cases inside a release, where `footlights` means that package. */
export function releasedCases(version) {
  const cases = join(scratch, version, 'cases');
  if (!existsSync(cases)) {
    buildRelease(version, join(scratch, version));
    cpSync(CASES, cases, { recursive: true });
  }
  return cases;
}

export async function runCase(file, variant, size, cases = CASES) {
  const resultPath = join(scratch, 'result.json');
  const script = join(cases, `${file}.js`);
  const { bytes } = await onPty(process.execPath, ['--expose-gc', script, resultPath, variant, String(size)]);
  const result = JSON.parse(readFileSync(resultPath, 'utf8'));
  return typeof result === 'number' ? result : bytes / result.seconds;
}

/** The median of each row. Rows take turns, so that a busy moment of the machine is shared among them. */
export async function medians(rows, rounds) {
  const samples = rows.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, row] of rows.entries()) samples[index].push(await row.measure());
  }
  return samples.map((values) => values.sort((a, b) => a - b)[Math.floor(rounds / 2)]);
}
