import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { LIBRARY_ENTRIES, typesPath } from './entries.js';

const LIBRARIES = '/// <reference lib="es2020" />\n/// <reference lib="esnext.disposable" />\n';

/** Lets a declaration file compile whatever the project's `lib` and `target` are, and without `@types/node`. */
const portable = (text) =>
  LIBRARIES +
  text
    .replace(/^ *#private;\n/gm, '')
    .replace(/^import .* from 'node:/gm, '// @ts-ignore: a browser project has no types for Node.\n$&');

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
    if (reached.has(file)) writeFileSync(file, portable(readFileSync(file, 'utf8')));
    else if (file.endsWith('.d.ts')) rmSync(file);
  }
  writeFileSync('dist/types/package.json', '{ "type": "commonjs" }\n');
  for (const name of LIBRARY_ENTRIES) writeFileSync(typesPath(name, 'esm'), `export * from './types/${name}.js';\n`);
}
