import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { PAGES, read, snippetsOf } from '../support/pages.js';
import { project, run, temporaryFolder } from '../support/programs.js';
import { inShell } from '../support/shell.js';

const RECIPES = PAGES.flatMap(snippetsOf).filter(({ file }) => file);

/** A project with every named program of the docs, exactly as it stands there. */
function withRecipes(files = {}) {
  const where = project();
  for (const { file, code } of RECIPES) writeFileSync(join(where.path, file), code);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(join(where.path, name, '..'), { recursive: true });
    writeFileSync(join(where.path, name), content);
  }
  return { ...where, read: (name) => readFileSync(join(where.path, name), 'utf8') };
}

/** Runs a command of that project on a terminal. */
const onTerminal = (where, command) => inShell({}, { command: `cd ${where.path}; ${command}`, columns: 100 });

const titles = [];
function recipe(title, check) {
  titles.push(title);
  test(title, check);
}

test('the task list of the steps page', async () => {
  const where = withRecipes({ 'pages/a': 'A', 'pages/b': 'B' });
  const shell = await onTerminal(where, 'node site.mjs');
  expect(await shell.status()).toBe(0);
  expect(shell.output.join('\n')).toMatch(/^✓ Build .*2 pages\n {2}✓ Find pages .*\n↓ Publish .*SITE is not set$/);
  expect((await run('SITE=live.txt node site.mjs', where)).code).toBe(0);
  expect(where.read('live.txt')).toBe('AB');

  const { code, stderr } = await run('node site.mjs', withRecipes());
  expect(code).toBe(1);
  expect(stderr).toMatch(/✗ Build › Find pages .*ENOENT.*\n✗ Build .*\n○ Publish .*not run\n/);
});

recipe('Downloads', async () => {
  const body = 'x'.repeat(100 * 1024);
  const requests = { '/good': 0, '/cut': 0, '/busy': 0, '/gone': 0 };
  const server = createServer(({ url }, response) => {
    const isFirst = ++requests[url] === 1;
    if (url === '/gone') return response.writeHead(404).end();
    if (url === '/busy' && isFirst) return response.writeHead(503).end();
    response.writeHead(200, { 'content-length': body.length });
    if (url === '/cut' && isFirst) response.write(body.slice(0, 50_000), () => response.socket.end());
    else response.end(body);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const where = withRecipes();

  const whole = await run(`node download.mjs ${origin}/{good,cut,busy}`, where);
  expect(whole.stderr).toMatch(/^✓ Downloads .*\b300 KiB/m);
  expect(whole.code).toBe(0);
  for (const name of ['good', 'cut', 'busy']) expect(where.read(name)).toBe(body);

  const partial = await run(`node download.mjs ${origin}/{gone,good}`, where);
  expect(partial.stderr).toMatch(/^✗ Downloads .*1 of 2 failed\n {2}http.*\/gone: HTTP 404\n$/m);
  expect(partial.code).toBe(1);
  expect(requests).toEqual({ '/good': 2, '/cut': 2, '/busy': 2, '/gone': 3 });
});

recipe('Retries in a step', async () => {
  const where = withRecipes();
  const shell = await onTerminal(where, 'node connect.mjs');
  await shell.sees(/Wait for the server .*try \d: ENOENT/);
  writeFileSync(join(where.path, 'server.pid'), '1');
  expect(await shell.status()).toBe(0);
  expect(shell.output).toEqual([expect.stringMatching(/^✓ Wait for the server +[\d.]+s$/)]);
});

recipe('Ctrl-C with clean-up', async () => {
  const where = withRecipes();
  const shell = await onTerminal(where, 'node convert.mjs');
  await shell.sees(/ [1-9]\d+\/1,000/);
  shell.type('\x03');
  expect(await shell.status()).toBe(130);
  const [, count] = /■ Pages +(\d+)\/1,000 +[\d.]+s +cancelled/.exec(shell.text);
  expect(JSON.parse(where.read('finished.json'))).toHaveLength(Number(count));
});

test('the pool of the workers page', async () => {
  const where = withRecipes({ small: 'abc' });
  // The task that reads a FIFO stays on the screen until the test writes to it.
  await run('mkfifo slow', where);
  const shell = await onTerminal(where, 'node pool.mjs small slow');
  await shell.sees(/Hash .*1\/2.*\n {2}\S* ?slow/);
  await run('printf late > slow', where);
  expect(await shell.status()).toBe(0);
  const hash = (text) => createHash('sha256').update(text).digest('hex');
  expect(shell.output).toEqual([
    `${hash('abc')}  small`,
    `${hash('late')}  slow`,
    expect.stringMatching(/^✓ Hash .*2\/2/),
  ]);
});

test('the command of the processes page', async () => {
  const where = withRecipes({ 'passes.sh': 'seq 9; read line < go', 'fails.sh': 'seq 30; exit 3' });
  await run('mkfifo go', where);
  const shell = await onTerminal(where, 'node run.mjs sh passes.sh');
  await shell.sees(/ sh\b.*\n\W*5\n\W*6\n\W*7\n\W*8\n\W*9$/);
  await run('echo > go', where);
  expect(await shell.status()).toBe(0);
  expect(shell.output).toEqual([expect.stringMatching(/^✓ sh/)]);

  const { code, stderr } = await run('node run.mjs sh fails.sh', where);
  expect(code).toBe(3);
  expect(stderr).toMatch(/✗ sh .*exited with status 3\n\W*11\n(.*\n){18}\W*30\n$/);
});

recipe('A monorepo', async () => {
  const manifest = (build) => JSON.stringify({ scripts: { build } });
  const where = withRecipes({
    'packages/api/package.json': manifest('echo no such type; exit 2'),
    'packages/ui/package.json': manifest('footlights --desc Bundle --run true'),
  });
  const shell = await onTerminal(where, `PATH=$PWD:$PATH node monorepo.mjs`);
  expect(await shell.status()).toBe(1);
  expect(shell.output.join('\n')).toMatch(
    /✗ Packages .*\n {4}✗ api .*status 2\n.*no such type\n {4}✓ ui .*\n {6}✓ Bundle/,
  );
});

test('a library that depends on footlights shows its rows only inside a step', async () => {
  const search = `
    import { currentCounter, step, track } from 'footlights';
    const index = (words) => [...track(words, { desc: 'Indexing', leave: true, disable: !currentCounter() })].length;
    console.log(index(['no', 'bar', 'here']));
    console.log(step('Search', () => index(['a', 'bar', 'in', 'here'])));`;
  const { stdout, stderr } = await run('node search.mjs', withRecipes({ 'search.mjs': search }));
  expect(stdout).toBe('3\n4\n');
  expect(stderr).toMatch(/^• Search\n✓ Search › Indexing .*4\/4.*\n✓ Search .*\n$/);
});

test('the quiet flag of the API page', async () => {
  const where = withRecipes();
  expect(await run('node quiet.mjs', where)).toMatchObject({
    stdout: '3\n',
    stderr: expect.stringMatching(/✓ Add up/),
  });
  expect(await run('node quiet.mjs --quiet', where)).toMatchObject({ code: 0, stdout: '3\n', stderr: '' });
});

test('a step in CI prints plain lines, and with handleSignals a last one when it is cancelled', async () => {
  const where = withRecipes({
    'ci.mjs': `
      import { setTimeout as sleep } from 'node:timers/promises';
      import { configure, step } from 'footlights';
      configure({ plainIntervalMs: 60_000, handleSignals: true });
      const total = Number(process.argv[2] ?? 20);
      await step({ desc: 'Import', total, unit: 'batches' }, async (row) => {
        for (let batch = 1; batch <= total; batch++) {
          await sleep(20);
          row.update();
          if (batch === 10) console.log('warmed up');
        }
      });`,
  });
  const shell = await onTerminal(where, 'CI=true node ci.mjs');
  expect(await shell.status()).toBe(0);
  expect(shell.output.join('\n')).toMatch(/^warmed up\n(• Import.*\n)?✓ Import .*20 batches.*$/m);

  const job = spawn(process.execPath, ['ci.mjs', '3000'], { cwd: where.path, env: where.env });
  let log = '';
  job.stderr.on('data', (chunk) => {
    log += chunk;
  });
  await once(job.stdout, 'data');
  job.kill('SIGTERM');
  expect(await once(job, 'close')).toEqual([null, 'SIGTERM']);
  expect(log).toMatch(/■ Import .*\d+\/3,000.*\n$/);
});

recipe('Testing code that shows progress', async () => {
  const { code, stdout, stderr } = await run('node --test-reporter=tap progress.test.mjs', withRecipes());
  expect(stdout).toMatch(/# pass 1\n# fail 0/);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
});

test('a bundle needs no setting, and runs without node_modules', async () => {
  const where = withRecipes({
    'bundle.mjs': `
      import { build } from 'esbuild';
      await build({ entryPoints: ['quiet.mjs'], bundle: true, platform: 'node', outfile: 'out/quiet.cjs' });`,
  });
  expect(await run('node bundle.mjs', where)).toMatchObject({ code: 0, stderr: '' });
  const path = temporaryFolder();
  copyFileSync(join(where.path, 'out/quiet.cjs'), join(path, 'quiet.cjs'));
  const { stdout, stderr } = await run('node quiet.cjs', { path });
  expect(stdout).toBe('3\n');
  expect(stderr).toMatch(/✓ Add up/);
});

test('every recipe of the page is run here', () => {
  expect(
    read('docs/recipes.md')
      .match(/(?<=^## ).*/gm)
      .toSorted(),
  ).toEqual(titles.toSorted());
});
