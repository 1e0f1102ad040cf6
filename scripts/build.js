// Bundles the source into a few files, since Node takes longer to find and link modules than to run them.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { transformSync } from 'rolldown/utils';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

/** ansi-escapes imports node:process, which makes a piped stdin non-blocking. Here it gets the global instead. */
const globalsForAnsiEscapes = {
  name: 'globals-for-ansi-escapes',
  resolveId: (id, importer) =>
    importer?.includes('ansi-escapes') && /^node:|^environment$/.test(id) ? `\0${id}` : null,
  load(id) {
    if (id === '\0environment') return 'export const isBrowser = true;';
    return id.startsWith('\0node:') ? 'export default {};' : null;
  },
};

const keepLazyPackages = {
  name: 'keep-lazy-packages',
  resolveId: (id) => (id.endsWith('/lazy-packages.cjs') ? { id: './lazy-packages.cjs', external: true } : null),
};

const shared = {
  platform: 'node',
  plugins: [globalsForAnsiEscapes, keepLazyPackages],
  experimental: { attachDebugInfo: 'none' },
};
const output = {
  dir: 'dist',
  format: 'esm',
  chunkFileNames: '[name].js',
  minifyInternalExports: false,
  comments: false,
};

await build({
  ...shared,
  input: { index: 'src/index.ts', worker: 'src/worker.ts', cli: 'src/cli/main.ts' },
  output: {
    ...output,
    codeSplitting: {
      groups: [
        {
          name: 'core',
          test: /src[\\/](api|counter|format|support|text|remote[\\/](protocol|mailbox|shared-counter)|track[\\/](?!map|promises|streams|placement))/,
          priority: 2,
        },
        { name: 'display', test: /src[\\/](manager|terminal|shortcuts|track)|ansi-escapes/, priority: 1 },
      ],
    },
  },
});
// These share no state with the rest, and load quicker alone.
await build({ ...shared, input: { writer: 'src/writer.ts' }, output });
await build({ ...shared, input: { pump: 'src/cli/pump.ts' }, output });

const lazyPackages = readFileSync('src/support/lazy-packages.cts', 'utf8');
writeFileSync('dist/lazy-packages.cjs', transformSync('lazy-packages.cts', lazyPackages).code);
const notice = readFileSync('node_modules/ansi-escapes/license', 'utf8');
writeFileSync('dist/NOTICE', `display.js contains code from ansi-escapes, under this licence:\n\n${notice}`);
chmodSync('dist/cli.js', 0o755);

const run = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
run('dist/cli.js', '--manpath', 'dist');
run('node_modules/typescript/bin/tsc');
