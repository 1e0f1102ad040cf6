import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { LIBRARY_ENTRIES, typesPath } from './entries.js';

function reachedFromEntries() {
  const reached = new Set(LIBRARY_ENTRIES.map((name) => resolve(typesPath(name, 'cjs'))));
  for (const file of reached) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]*)\.js['"]/g))
      reached.add(resolve(file, '..', `${path}.d.ts`));
  }
  return reached;
}

/**
 * Turns what tsc wrote into what is shipped. The declarations are CommonJS, which ESM can import too, so a `Counter`
 * is one type in a program that has both.
 */
export function finishTypes() {
  const reached = reachedFromEntries();
  for (const file of readdirSync('dist/types', { recursive: true }).map((name) => resolve('dist/types', name))) {
    if (file.endsWith('.d.ts') && !reached.has(file)) rmSync(file);
  }
  writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n');
  for (const name of LIBRARY_ENTRIES) writeFileSync(typesPath(name, 'esm'), `export * from './types/${name}.js';\n`);
}
