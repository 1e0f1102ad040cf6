import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project, ROOT, run, temporaryFolder } from '../support/programs.js';
import { inShell } from '../support/shell.js';

/** A copy of the sources, so that building there does not disturb the other tests. */
async function checkout() {
  const path = temporaryFolder();
  const { stdout } = await run('git ls-files --cached --others --exclude-standard');
  for (const file of stdout.trim().split('\n')) cpSync(join(ROOT, file), join(path, file));
  return path;
}

async function succeed(command, path) {
  const result = await run(command, { path });
  expect(result.code, result.stderr).toBe(0);
  return result.stdout;
}

async function installsAndRuns(specifier) {
  const app = temporaryFolder();
  writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
  const log = await succeed(`npm install --prefer-offline --no-audit --no-fund ${specifier} 2>&1`, app);
  cpSync(join(ROOT, 'examples/nested.js'), join(app, 'nested.js'));
  const shell = await inShell({}, { command: `node ${app}/nested.js` });
  await shell.sees(/Epochs: .*\n {2}Batches: /);
  expect(await shell.status()).toBe(0);
  expect(shell.output).toEqual([
    'epoch 1 done',
    'epoch 2 done',
    'epoch 3 done',
    expect.stringMatching(/^Epochs: 100%/),
  ]);
  const required = `node -p "['', '/worker', '/writer'].map((entry) => Object.keys(require('footlights' + entry)).length > 0).join()"`;
  expect(await succeed(`${required}; seq 2 | node_modules/.bin/footlights --desc 漢字`, app)).toBe(
    'true,true,true\n1\n2\n',
  );
  return log;
}

test('the packed package installs elsewhere and runs the nested example', { timeout: 300_000 }, async () => {
  const path = await checkout();
  symlinkSync(join(ROOT, 'node_modules'), join(path, 'node_modules'));
  const name = (await succeed('npm pack --silent', path)).trim().split('\n').at(-1);
  expect(await installsAndRuns(join(path, name))).not.toMatch(/warn.*script/);
  expect(readFileSync(join(path, 'package.json'), 'utf8')).toBe(readFileSync(join(ROOT, 'package.json'), 'utf8'));
});

test('so does an install from a git URL', { timeout: 900_000 }, async () => {
  const path = await checkout();
  await succeed(
    'git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm all',
    path,
  );
  await installsAndRuns(`git+file://${path}`);
});

test('importing has no effect on the process, and leaves a piped stdin blocking', async () => {
  const where = project(`
    const { readSync, writeFileSync } = process.getBuiltinModule('node:fs');
    const state = () => JSON.stringify([process.eventNames().map(String), Reflect.ownKeys(globalThis).map(String), process.getActiveResourcesInfo().filter((name) => !/Req/.test(name)), process.emit.name]);
    const before = state();
    const { Manager } = await import('footlights'); await import('footlights/worker'); await import('footlights/writer');
    const isSame = state() === before;
    const counter = new Manager({ stream: { isTTY: true, columns: 80, rows: 9, write() {} } }).counter({ desc: '漢字' });
    await sleep(1);
    writeFileSync('gate-reading', '');
    console.log(isSame, readSync(0, Buffer.alloc(9)));`);
  const { stdout, stderr } = await run(
    '{ until [ -e gate-reading ]; do sleep 0.1; done; echo late; } | node main.mjs',
    where,
  );
  expect([stdout, stderr]).toEqual(['true 5\n', '']);
});

test('the worker entry loads no terminal code', () => {
  const importsOf = (file) =>
    [...readFileSync(join(ROOT, 'dist', file), 'utf8').matchAll(/^import .*"\.\/(.*)";$/gm)].map(([, name]) => name);
  const loaded = new Set(['worker.js']);
  for (const file of loaded) for (const next of importsOf(file)) loaded.add(next);
  const holdsTerminalCode = (file) => readFileSync(join(ROOT, 'dist', file), 'utf8').includes('SIGWINCH');
  expect([holdsTerminalCode('index.js'), [...loaded].filter(holdsTerminalCode)]).toEqual([true, []]);
});

test.each(['await import', 'createRequire(import.meta.url)'])(
  'string-width is set up on first use: %s',
  async (load) => {
    const where = project(`
    import { createRequire } from 'node:module';
    let segmenters = 0;
    Intl.Segmenter = class extends Intl.Segmenter { constructor() { super(); segmenters++; } };
    const { formatLine } = ${load}('footlights');
    for (const desc of ['café', '漢']) {
      formatLine({ desc, count: 1, total: 3, width: 40 });
      console.log(segmenters > 0);
    }`);
    expect(await run('node main.mjs', where)).toMatchObject({ stdout: 'false\ntrue\n', stderr: '' });
  },
);
