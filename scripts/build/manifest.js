import { readFileSync, writeFileSync } from 'node:fs';
import { bundlePath, LIBRARY_ENTRIES, typesPath } from './entries.js';

function conditions(name) {
  const files = (format) => ({
    types: `./${typesPath(name, format)}`,
    browser: `./${bundlePath(name, 'browser', format)}`,
    default: `./${bundlePath(name, 'node', format)}`,
  });
  return { import: files('esm'), default: files('cjs') };
}

/** Brings package.json in line with the entries. It is written only when they have changed. */
export function updateManifest() {
  const before = JSON.parse(readFileSync('package.json', 'utf8'));
  const subpaths = LIBRARY_ENTRIES.filter((name) => name !== 'index');
  const after = {
    ...before,
    exports: {
      '.': conditions('index'),
      ...Object.fromEntries(subpaths.map((name) => [`./${name}`, conditions(name)])),
      './package.json': './package.json',
    },
    // TypeScript's `node10` resolution does not read `exports`.
    typesVersions: { '*': Object.fromEntries(subpaths.map((name) => [name, [`./${typesPath(name, 'cjs')}`]])) },
  };
  if (JSON.stringify(after) !== JSON.stringify(before)) {
    writeFileSync('package.json', `${JSON.stringify(after, null, 2)}\n`);
  }
}
