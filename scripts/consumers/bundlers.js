import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedApp, newProject, ROOT, runCleanly, tool, toolPath } from './projects.js';
import { playScenes } from './scenes.js';

/** Those that need string-width, signal-exit, the helper threads, a worker, a child and the helper process. */
const SCENES = ['nested', 'hot', 'blocked', 'thread', 'fork', 'chat', 'interrupt', 'kill'];

/** Each gives the command that bundles probe.js as `index.js` in the folder `out`. */
const BUNDLERS = {
  esbuild: (out, format) => [
    join(ROOT, 'node_modules/.bin/esbuild'),
    ...['probe.js', '--bundle', '--minify', '--platform=node', `--format=${format}`, `--outfile=${out}/index.js`],
  ],
  webpack(out, format) {
    const isModule = format === 'esm';
    const config = {
      mode: 'production',
      target: 'node20',
      entry: './probe.js',
      experiments: { outputModule: isModule },
      output: { path: out, filename: 'index.js', module: isModule },
    };
    writeFileSync(join(out, 'webpack.config.cjs'), `module.exports = ${JSON.stringify(config)};`);
    return [tool('webpack'), '--config', join(out, 'webpack.config.cjs')];
  },
  rollup: (out, format) => [
    tool('rollup'),
    ...['probe.js', '--format', format, '--file', `${out}/index.js`],
    ...['--plugin', toolPath('@rollup/plugin-node-resolve/dist/es/index.js')],
    ...['--plugin', toolPath('@rollup/plugin-commonjs/dist/es/index.js')],
  ],
  ncc: (out) => [tool('ncc'), 'build', 'probe.js', '--no-cache', '--out', out],
};

/** The probe with `require` in place of `import`, so that a bundler takes the CommonJS build. */
function writeCommonJsProbe(app) {
  runCleanly(app, join(ROOT, 'node_modules/.bin/esbuild'), 'probe.js', '--format=cjs', '--outfile=commonjs/probe.js');
  writeFileSync(join(app, 'commonjs/package.json'), '{}');
}

async function check(name, format) {
  const app = installedApp();
  writeCommonJsProbe(app);
  // Nothing is installed beside the bundle, so it has to hold all it needs.
  const out = newProject(`${name}-${format}`, { type: format === 'esm' ? 'module' : 'commonjs' });
  runCleanly(format === 'esm' ? app : join(app, 'commonjs'), ...BUNDLERS[name](out, format));
  await playScenes(out, { probe: 'node index.js' }, SCENES);
}

export const BUNDLER_CHECKS = Object.fromEntries(
  Object.keys(BUNDLERS).flatMap((name) =>
    ['esm', 'cjs'].map((format) => [`${name}-${format}`, () => check(name, format)]),
  ),
);
