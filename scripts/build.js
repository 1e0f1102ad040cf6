// Bundles each entry into one file, since Node takes longer to find and link modules than to run them.
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { ansiEscapesAlone } from './ansi-escapes-plugin.js';
import { sourceAsText } from './source-plugin.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

/** Node reads ASCII faster, and holds it in half the memory. */
const asciiOnly = {
  name: 'ascii-only',
  generateBundle(_options, chunks) {
    const spell = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const chunk of Object.values(chunks)) chunk.code = chunk.code.replace(/[^\0-\x7f]/g, spell);
  },
};

const ENTRIES = {
  index: 'index',
  worker: 'worker',
  writer: 'writer',
  cli: 'cli/main',
  'copy-thread': 'cli/copy/thread',
};
for (const [name, source] of Object.entries(ENTRIES)) {
  await build({
    input: `src/${source}.ts`,
    platform: 'node',
    external: ['string-width'],
    plugins: [sourceAsText, ansiEscapesAlone, asciiOnly],
    experimental: { attachDebugInfo: 'none' },
    output: {
      file: `dist/${name}.js`,
      format: 'esm',
      comments: false,
      polyfillRequire: false,
    },
  });
}

const notice = (name, file) =>
  `This package contains code from ${name}, under this licence:\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
writeFileSync('dist/NOTICE', [notice('ansi-escapes', 'license'), notice('signal-exit', 'LICENSE.txt')].join('\n'));
chmodSync('dist/cli.js', 0o755);

const run = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
run('dist/cli.js', '--manpath', 'dist');
run('node_modules/typescript/bin/tsc');

// Only the declarations that the entries reach are shipped.
const reached = new Set(['index', 'worker', 'writer'].map((name) => resolve(`dist/types/${name}.d.ts`)));
for (const file of reached) {
  for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]*)\.js['"]/g))
    reached.add(resolve(file, '..', `${path}.d.ts`));
}
for (const file of readdirSync('dist/types', { recursive: true }).map((name) => resolve('dist/types', name))) {
  if (file.endsWith('.d.ts') && !reached.has(file)) rmSync(file);
}
