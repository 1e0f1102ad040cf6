// The releases, built from the git history, for the tests and the benchmark to compare with.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const COMMITS = { '0.1.0': '4cc8d80', '0.2.0': '3767915' };
const root = fileURLToPath(new URL('..', import.meta.url));

/** The versions, oldest first. */
export const RELEASES = Object.keys(COMMITS);

/** False in a shallow clone. */
export const hasReleases = Object.values(COMMITS).every(
  (commit) => spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: root }).status === 0,
);

export function buildRelease(version, folder) {
  mkdirSync(folder, { recursive: true });
  const input = execFileSync('git', ['archive', COMMITS[version]], { cwd: root, maxBuffer: Number.POSITIVE_INFINITY });
  execFileSync('tar', ['-x', '-C', folder], { input });
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder, stdio: 'pipe' });
}
