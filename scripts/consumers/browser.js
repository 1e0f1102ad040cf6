import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { installedApp, run, runCleanly, tool } from './projects.js';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript' };

const EXPECTED = [
  '日本語 0 done',
  '  loop 3000000 done',
  'promises 2 done',
  'map 3 done',
  'response 5 done',
  'text 6 done',
  '[日本語  ]',
  // The page is not cross-origin isolated, so it has no SharedArrayBuffer.
  'undefined',
];

async function serve(folder) {
  const server = createServer(({ url }, response) => {
    try {
      const body = readFileSync(join(folder, url));
      response.writeHead(200, { 'content-type': TYPES[extname(url)] }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.unref();
}

/** Returns the text that the page ends with, and all that reached its console. */
async function open(folder) {
  const executablePath = process.env.CHROMIUM ?? run(folder, 'which', 'chromium').trim();
  const server = await serve(folder);
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  try {
    const page = await browser.newPage();
    const messages = [];
    page.on('console', (message) => messages.push(message.text()));
    const thrown = new Promise((_, reject) => page.on('pageerror', reject));
    const shown = page.goto(`http://127.0.0.1:${server.address().port}/index.html`).then(() => page.textContent('pre'));
    const lines = (await Promise.race([shown, thrown])).split('\n');
    await page.getByRole('listitem').filter({ hasText: '日本語' }).waitFor();
    return { lines, messages };
  } finally {
    await browser.close();
    server.close();
  }
}

export const BROWSER_CHECKS = {
  async 'vite-chromium'() {
    const output = runCleanly(installedApp(), tool('vite'), 'build', '--outDir', 'site');
    assert.doesNotMatch(output, /externalized/);
    assert.deepEqual(await open(join(installedApp(), 'site')), { lines: EXPECTED, messages: ['logged'] });
  },
};
