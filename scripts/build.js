import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bundleLibrary, bundleProgram } from './build/bundle.js';
import { FORMATS, LIBRARY_ENTRIES, PLATFORMS, PROGRAMS } from './build/entries.js';
import { updateManifest } from './build/manifest.js';
import { writeNotice } from './build/notice.js';
import { finishTypes } from './build/types.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
updateManifest();

const bundles = Object.entries(PROGRAMS).map(([name, source]) => bundleProgram(name, source));
for (const name of LIBRARY_ENTRIES) {
  for (const platform of Object.keys(PLATFORMS)) {
    for (const format of Object.keys(FORMATS)) bundles.push(bundleLibrary(name, platform, format));
  }
}
writeNotice((await Promise.all(bundles)).flat());
chmodSync('dist/cli.js', 0o755);

const run = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
run('dist/cli.js', '--manpath', 'dist');
for (const project of ['.', 'src/html']) run('node_modules/typescript/bin/tsc', '-p', project);
finishTypes();
