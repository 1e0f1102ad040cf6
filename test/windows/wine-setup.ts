import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

function installNode(folder) {
  const flags = ['--yes', '--quiet', '--prefix', folder, '--platform', 'win-64', '--channel', 'conda-forge'];
  const { status, error, stderr } = spawnSync('micromamba', ['create', ...flags, 'nodejs=22'], { encoding: 'utf8' });
  if (status === 0) return join(folder, 'node.exe');
  throw new Error(`Set WINDOWS_NODE to a node.exe, or install micromamba to fetch one.\n${error?.message ?? stderr}`);
}

/** Vitest's global setup: a fresh Windows 10 in Wine, and Node for it. */
export function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'footlights-wine-'));
  process.env.WINDOWS_NODE ||= installNode(join(folder, 'node'));
  // The overrides keep Wine from offering to download .NET and a browser engine.
  Object.assign(process.env, {
    WINEPREFIX: join(folder, 'prefix'),
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
  });
  delete process.env.DISPLAY;
  execFileSync('wine', ['winecfg', '-v', 'win10'], { stdio: 'ignore' });
  return () => {
    spawnSync('wineserver', ['--kill']);
    spawnSync('wineserver', ['--wait']);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
}
