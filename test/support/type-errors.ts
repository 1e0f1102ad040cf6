import { symlinkSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { project, ROOT, run } from './programs.js';

/** What the compiler says of `sources`, by file name, in a project that has the package at `installed`. */
export async function typeErrors(sources, options = {}, installed = ROOT) {
  const { path } = project();
  unlinkSync(join(path, 'node_modules/footlights'));
  symlinkSync(installed, join(path, 'node_modules/footlights'));
  symlinkSync(join(ROOT, 'node_modules/@types'), join(path, 'node_modules/@types'));
  for (const [name, source] of Object.entries(sources)) writeFileSync(join(path, name), source);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2022',
    lib: ['es2023', 'esnext.disposable'],
    types: ['node'],
    skipLibCheck: true,
    ...options,
  };
  writeFileSync(join(path, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const { code, stdout, stderr } = await run(`node ${ROOT}node_modules/typescript/bin/tsc`, { path });
  return code === 0 ? '' : `${code}\n${stdout}${stderr}`;
}
