// Chromium, and a page in which `manager`, `mount`, `main` and the clock `now` are globals.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { ROOT } from '../support/programs.js';

const FILES = {
  '/': '<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark"><main></main><script type="module" src="/page.js"></script>',
  '/page.js': `import * as footlights from '/index.js'; import * as html from '/html.js';
    Object.assign(window, footlights, html, { main: document.querySelector('main'), now: 0 });
    window.manager = new Manager({ clock: () => now });`,
  '/index.js': readFileSync(`${ROOT}dist/browser/index.js`),
  '/html.js': readFileSync(`${ROOT}dist/browser/html.js`),
};
// As strict a policy as an Electron app has: no inline styles or scripts, and no markup from strings.
const POLICY = "default-src 'self'; require-trusted-types-for 'script'";

export function servePage({ url }, response) {
  const type = url === '/' ? 'text/html' : 'text/javascript';
  response.writeHead(200, { 'content-type': type, 'content-security-policy': POLICY }).end(FILES[url]);
}

const server = createServer(servePage);
let browser = null;

beforeAll(async () => {
  const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  browser = await chromium.launch({ executablePath });
  await once(server.listen(0, '127.0.0.1'), 'listening');
}, 120_000);

afterAll(async () => {
  server.close();
  await browser?.close();
}, 120_000);

export async function open({ prepare, ...options } = {}, url = `http://127.0.0.1:${server.address().port}/`) {
  const page = await browser.newPage({ viewport: { width: 1000, height: 400 }, ...options });
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  // The browser itself logs each request that fails.
  page.on('console', (message) => /(\.ico|\/events)$/.test(message.location().url) || problems.push(message.text()));
  onTestFinished(async () => {
    await page.close();
    expect(problems).toEqual([]);
  });
  await prepare?.(page);
  await page.goto(url);
  return page;
}

export const rowsOf = async (page) =>
  (await page.getByRole('listitem').allInnerTexts()).map((text) => text.trim().replace(/\s+/g, ' '));

/** With `SCREENSHOTS=folder`, pictures are kept there for a person to look at. */
export async function keepPicture(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
}
