import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { presets } from '../../src/index.js';
import { ROOT, run, temporaryFolder } from '../support/programs.js';
import { inShell } from '../support/shell.js';

async function outputOf(example, argument = '', status = 0) {
  const shell = await inShell(
    {},
    { command: `node ${ROOT}examples/${example}.js ${argument}`, columns: 100, rows: 30 },
  );
  expect([await shell.status(), shell.reserved]).toEqual([status, 0]);
  return shell.output.join('\n');
}

test('the demo compresses the start of the 24 largest files of a tree', async () => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'deep'));
  for (let size = 1; size <= 28; size++) writeFileSync(join(folder, `small ${size}`), 'x'.repeat(size));
  writeFileSync(join(folder, 'deep/漢 noise'), randomBytes(7 * 2 ** 20));
  const output = await outputOf('demo', folder);
  for (const name of ['gzip', 'Brotli']) {
    expect(output).toMatch(new RegExp(`^${name} +100% +漢 noise$`, 'm'));
    expect(output.match(new RegExp(`^${name} `, 'gm'))).toHaveLength(24);
  }
  expect(output).not.toContain('small 5');
  expect(output).toMatch(
    /\n✓ Find files +29 files .*\n✓ Compress .*\n {2}✓ gzip .* 24\/24 files .*\n {2}✓ Brotli.* 6\.0\/6\.0 MiB .*$/,
  );
});

test('the demo says so when a directory is empty or missing', async () => {
  const folder = temporaryFolder();
  expect(await outputOf('demo', folder)).toMatch(
    /\n✓ Find files +0 files .*\n↓ Compress +skipped: nothing to compress$/,
  );
  expect(await outputOf('demo', join(folder, 'no'), 1)).toMatch(
    /\n✗ Find files +0 files +[\d.]+s +ENOENT.*\n○ Compress +not run$/,
  );
});

test('the gallery has a labelled row for each look, and leaves room for the prompt in 80 by 24', async () => {
  const shell = await inShell({}, { command: `node ${ROOT}examples/gallery.js`, columns: 80, rows: 24 });
  expect(await shell.status()).toBe(0);
  expect(shell.output.length).toBeLessThanOrEqual(22);
  for (const name of Object.keys(presets))
    expect(shell.output).toContainEqual(expect.stringMatching(`${name}.* 40/40`));
  expect(shell.output.join('\n')).toMatch(
    /\n✗ failed +40\/40 +[\d.]+s +no space left\n[\s\S]*\nsegments .* 35 passed, 5 failed\n/,
  );
});

test.each([
  ['basic', /^built home\n(built \w+\n){4}Pages: 100%.*$/],
  ['nested', /^(epoch \d done\n){3}Epochs: 100%.*$/],
  ['parallel', /^docs is ready\napi is ready\napi: +100%.*\ndashboard: 100%.*\ndocs: +100%.*\ndashboard is ready$/],
  ['forks', /(?=[\s\S]*78498 primes below 1000000)(?=[\s\S]*Below 3000000: 100%)/],
  ['downloads', /^(\S+: \d+ bytes\n){10}✓ Downloads .* 100% +10\/10 .*$/],
  ['build', /^✓ Build .*\n {2}✓ core .*\n {4}✓ Compile .*\n {4}✓ Test .*\n {2}✓ ui (.*\n){3} {2}✓ cli .*\n.*\n.*$/],
  ['pino', /"msg":"Import: 50\/200 \(25\.0%\)[\s\S]*"row":69[\s\S]*Import: 100%/],
])('%s', async (example, output) => {
  expect(await outputOf(example)).toMatch(output);
});

test('the webhook gets progress, and the final figures', async () => {
  const posts = [];
  const server = createServer(async (request, response) => response.end(String(posts.push(await json(request)))));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  expect(await run(`node examples/webhook.js http://127.0.0.1:${server.address().port}`)).toMatchObject({
    code: 0,
    stderr: '',
  });
  expect(posts[0]).toMatchObject([{ state: 'running' }]);
  expect(posts.at(-1)).toEqual([{ desc: 'Backup', count: 50, total: 50, state: 'done' }]);
});

test('the deploy script ends with its list, the failed child’s output and what was not run', async () => {
  const shell = await inShell({}, { command: `node ${ROOT}examples/deploy.js`, columns: 100, rows: 30 });
  expect([await shell.status(), shell.reserved]).toEqual([1, 0]);
  expect(shell.output.join('\n')).toMatch(
    /^↓ Install .*\n✓ Build .*40 files\n {2}✓ Compile .*\n✗ Check .*\n( {2}│ GET .*\n){4}○ Notify +not run$/,
  );
});

test('the README’s picture is one tree of make, Node and Python, and its failure is told once', async () => {
  expect(await outputOf('release/release', '', 1)).toMatch(
    /^(saved .*\n){12}✗ Release +[\d.]+s\n {2}✓ Back up .*\n {2}✓ make .*\n( {4}✓ (Compile|Resize) .*\n){2} {2}✗ sh .*status 1\n( {4}│ GET .*\n?){3}$/,
  );
});
