import assert from 'node:assert/strict';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedApp, ROOT, runCleanly, toolPath } from './projects.js';

const COMPILERS = {
  tsc5: () => toolPath('typescript/bin/tsc'),
  'tsc-current': () => join(ROOT, 'node_modules/typescript/bin/tsc'),
};

const NODE_TYPES = { types: ['node'], typeRoots: [join(ROOT, 'node_modules/@types')] };

/** The package's `type`, and the compiler's options. What is not set has the compiler's default, ES5 in version 5. */
const SETUPS = {
  commonjs: ['commonjs', { module: 'commonjs', ...NODE_TYPES }],
  node16: ['commonjs', { module: 'node16', ...NODE_TYPES }],
  nodenext: ['module', { module: 'nodenext', ...NODE_TYPES }],
  // A browser project, which has no types for Node.
  bundler: ['module', { module: 'esnext', moduleResolution: 'bundler', types: [] }],
};

function check(compiler, setup) {
  const [type, options] = SETUPS[setup];
  const folder = join(installedApp(), `${compiler}-${setup}`);
  mkdirSync(folder);
  cpSync(join(installedApp(), 'typed.ts'), join(folder, 'typed.ts'));
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions: { strict: true, ...options } }));
  runCleanly(folder, 'node', COMPILERS[compiler]());
  assert.equal(runCleanly(folder, 'node', 'typed.js'), '[日本語  ] 3\n');
}

export const TYPESCRIPT_CHECKS = Object.fromEntries(
  Object.keys(COMPILERS).flatMap((compiler) =>
    Object.keys(SETUPS).map((setup) => [`${compiler}-${setup}`, () => check(compiler, setup)]),
  ),
);
