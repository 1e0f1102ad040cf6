import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, run, temporaryFolder } from '../support/programs.js';
import { inShell } from '../support/shell.js';

async function outputOf(example, argument = '') {
  const shell = await inShell(
    {},
    { command: `node ${ROOT}examples/${example}.js ${argument}`, columns: 100, rows: 30 },
  );
  expect([await shell.status(), shell.reserved]).toEqual([0, 0]);
  return shell.output.join('\n');
}

test('the demo checksums a tree', async () => {
  const folder = temporaryFolder();
  mkdirSync(join(folder, 'deep'));
  writeFileSync(join(folder, 'deep/漢 a.txt'), 'text');
  const sum = createHash('sha256').update('text').digest('hex').slice(0, 16);
  expect(await outputOf('checksum', folder)).toMatch(new RegExp(`^${sum}  deep/漢 a.txt\nChecksums: 100%.* 1/1 .*$`));
});

test.each([
  ['basic', '', /^built home\n(built \w+\n){4}Pages: 100%.*$/],
  ['parallel', '', /^docs is ready\napi is ready\napi: +100%.*\ndashboard: 100%.*\ndocs: +100%.*\ndashboard is ready$/],
  ['worker-pool', `${ROOT}src`, /^(worker \d saved \d+ bytes in \d+ files\n){3}Compressing: 100%.*$/],
  ['forks', '', /(?=[\s\S]*78498 primes below 1000000)(?=[\s\S]*Below 3000000: 100%)/],
  ['gallery', '', /100 items in \ds[\s\S]*81 passed, 14 skipped, 5 failed\nresult +\| tests/],
  ['downloads', '', /^(\/\S+: \d+ bytes\n){10}✓ Downloads .* 100% +10\/10 .*$/],
  ['pino', '', /"msg":"Import: 50\/200 \(25\.0%\)[\s\S]*"row":69[\s\S]*Import: 100%/],
])('%s', async (example, argument, output) => {
  expect(await outputOf(example, argument)).toMatch(output);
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
