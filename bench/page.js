// 1,000 counters that all change, in a page in Chromium. Usage: npm run build && node bench/page.js
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';

const SECONDS = 5;
const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
const browser = await chromium.launch({ executablePath });
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 800 } });
  const sources = ['index', 'html'].map((name) =>
    readFileSync(new URL(`../dist/browser/${name}.js`, import.meta.url), 'utf8'),
  );
  await page.evaluate(async (sources) => {
    const load = (source) => import(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
    const [{ Manager }, { mount }] = await Promise.all(sources.map(load));
    const manager = new Manager();
    const counters = Array.from({ length: 1000 }, (_, n) => manager.counter(20_000, `File ${n}`));
    mount(document.body, manager);
    setInterval(() => {
      for (const counter of counters) counter.update(1 + Math.floor(Math.random() * 20));
    }, 50);
    await new Promise((resolve) => setTimeout(resolve, 2000));
  }, sources);

  // The thread's own time, which other work on the machine does not add to.
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const read = async () =>
    Object.fromEntries((await session.send('Performance.getMetrics')).metrics.map((m) => [m.name, m.value]));
  const before = await read();
  const { gaps, updates } = await page.evaluate(async (seconds) => {
    const result = { gaps: [], updates: 0 };
    const observer = new MutationObserver(() => result.updates++);
    observer.observe(document.body, { subtree: true, characterData: true });
    let last = await new Promise(requestAnimationFrame);
    for (const end = last + seconds * 1000; last < end; last += result.gaps.at(-1)) {
      result.gaps.push((await new Promise(requestAnimationFrame)) - last);
    }
    return result;
  }, SECONDS);
  const after = await read();
  const each = (name) => `${(((after[name] - before[name]) * 1000) / updates).toFixed(1)} ms`;
  gaps.sort((a, b) => a - b);
  console.log(
    `${(gaps.length / SECONDS).toFixed(0)} frames a second; 95% of them within ${gaps[Math.floor(gaps.length * 0.95)].toFixed(0)} ms`,
  );
  console.log(
    `${updates} updates; for each, script ${each('ScriptDuration')}, style ${each('RecalcStyleDuration')}, layout ${each('LayoutDuration')}, in all ${each('TaskDuration')}`,
  );
} finally {
  await browser.close();
}
