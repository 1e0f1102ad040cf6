import { expect, test } from 'vitest';
import { eventually } from '../support/wait.js';
import { keepPicture, open, rowsOf } from './browser.js';

/** Runs in the page. */
function everyKindOfRow() {
  mount(main, manager);
  const downloads = manager.counter({ desc: 'Downloads', total: 50 * 2 ** 20, unit: 'bytes' });
  const runtime = downloads.counter({ desc: 'runtime.tar', total: 200, postfix: { try: 2 } });
  const [gone, finished] = [downloads.counter(1, 'gone.pdf'), downloads.counter(1, 'finished')];
  const scanning = manager.counter({ desc: 'Scanning', unit: 'files' });
  const [check, lint, cache] = ['Check', 'Lint', 'Cache'].map((desc) => manager.counter({ desc }));
  manager.counter({ desc: 'Notify', pending: true });
  const index = manager.counter(30, '索引');
  now = 2000;
  downloads.update(25 * 2 ** 20);
  runtime.update(50);
  gone.fail('404 Not Found');
  finished.close();
  scanning.update(1080);
  check.succeed();
  lint.warn('3 warnings');
  cache.skip('up to date');
  index.update(30);
  index.close();
  now = 2100;
}

async function openGallery(name, options) {
  const page = await open(options);
  await page.evaluate(everyKindOfRow);
  await page.getByText('404').waitFor();
  await eventually(async () => expect((await rowsOf(page)).at(-1)).toContain('✓'));
  await keepPicture(page, name);
  return page;
}

test('the whole tree is shown in the columns of the modern look, and told to a screen reader', async () => {
  const page = await openGallery('rows');
  expect(await rowsOf(page)).toEqual(
    [
      /^Downloads 50% 25\.0\/50\.0 MiB [\d.]+ MiB\/s \ds left$/,
      /^runtime\.tar 25% 50\/200 \d+\/s \ds left try=2$/,
      /^✗ gone\.pdf 0\/1 2\.0s 404 Not Found$/,
      /^Scanning 1,080 files \d+\/s 2s$/,
      /^✓ Check 2\.0s$/,
      /^! Lint 2\.0s 3 warnings$/,
      /^↓ Cache skipped: up to date$/,
      /^○ Notify pending$/,
      /^✓ 索引 100% 30\/30 15\/s 2\.0s$/,
    ].map((row) => expect.stringMatching(row)),
  );
  const bar = page.getByRole('listitem', { level: 2 }).getByRole('progressbar', { name: 'runtime.tar' });
  expect(await bar.evaluate((element) => [element.position, element.ariaValueText])).toEqual([0.25, '25%, 50/200']);
  expect(await page.getByRole('progressbar', { name: 'Scanning' }).count()).toBe(1);
  expect(await page.evaluate(() => document.getAnimations().length)).toBe(3);
  expect(await page.getByRole('img', { name: 'failed' }).count()).toBe(1);
  expect(await page.getByRole('status').textContent()).toContain('索引 done.');
});

test.each([1400, 700, 320])('at %i pixels the bars line up, and no figure is cut', async (width) => {
  const page = await openGallery(`width-${width}`, { viewport: { width, height: 400 } });
  const boxesOf = (selector) =>
    page.locator(`${selector}:visible`).evaluateAll((all) => all.map((one) => one.getBoundingClientRect().toJSON()));
  const bars = await boxesOf('progress');
  expect(bars.map(({ left, right }) => [left, right])).toEqual(
    Array(3).fill([bars[0].left, bars[0].right].map((x) => expect.closeTo(x, 1))),
  );
  expect(bars[0].width).toBeGreaterThan(40);
  expect((await boxesOf('.footlights-row *')).filter(({ right }) => right > width - 7)).toEqual([]);
});

test.each(['light', 'dark'])('all text has a contrast of 4.5 on a %s page', async (colorScheme) => {
  const page = await openGallery(colorScheme, { colorScheme, deviceScaleFactor: 1.5 });
  const contrasts = await page.locator('.footlights-row span').evaluateAll(
    (spans, background) => {
      const canvas = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
      const luminance = (color) => {
        for (canvas.fillStyle of [background, color]) canvas.fillRect(0, 0, 1, 1);
        const [r, g, b] = [...canvas.getImageData(0, 0, 1, 1).data].map((v) => ((v / 255 + 0.055) / 1.055) ** 2.4);
        return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
      };
      const ratios = spans.map((span) => luminance(getComputedStyle(span).color) / luminance(background));
      return ratios.map((ratio) => Math.max(ratio, 1 / ratio));
    },
    colorScheme === 'dark' ? '#121212' : '#fff',
  );
  expect(contrasts.length).toBeGreaterThan(50);
  expect(Math.min(...contrasts)).toBeGreaterThan(4.5);
});

test('variables theme it, also inside a shadow root', async () => {
  const page = await open();
  await page.evaluate(() => {
    main.style.cssText = '--footlights-failed: rgb(1, 2, 3); --footlights-bar-width: 123px';
    const inner = document.createElement('div');
    mount(inner, manager);
    main.attachShadow({ mode: 'open' }).append(inner);
    manager.counter().fail('broken');
    manager.counter(2);
    now += 100;
  });
  expect((await page.getByRole('progressbar').and(page.locator('progress')).boundingBox()).width).toBe(123);
  expect(await page.getByText('broken').evaluate((note) => getComputedStyle(note).color)).toBe('rgb(1, 2, 3)');
});

test('text stays text, and a long reason is shown in full', async () => {
  const page = await open();
  const text = `<img src=x onerror="alert(1)">&amp;'`;
  await page.evaluate((text) => {
    manager.counter({ desc: `\x1b[31m${text}`, unit: text, total: 2, postfix: `${text}\u202e` });
    mount(main, manager);
    manager.counter().fail(`${text} `.repeat(10));
    now += 100;
  }, text);
  const reason = page.locator('[data-status=failed] .footlights-note');
  expect(await reason.textContent()).toBe(`${text} `.repeat(10).trimEnd());
  expect(await reason.evaluate((note) => note.scrollWidth <= note.clientWidth && note.clientHeight > 40)).toBe(true);
  expect((await rowsOf(page))[0]).toBe(`${text} 0% 0/2 ${text} ${text}\\u202e`);
  expect(await page.locator('img').count()).toBe(0);
});

test('a failure is announced with its path', async () => {
  const page = await open();
  await page.evaluate(() => {
    mount(main, manager);
    manager.counter({ desc: 'Build' }).counter({ desc: 'api' }).counter({ desc: 'test' }).fail();
    now += 100;
  });
  await eventually(async () => expect(await page.getByRole('status').textContent()).toBe('Build, api, test failed.'));
});

test('with 1,000 counters, an update touches only the row that changed, and nothing is animated', async () => {
  const page = await open();
  const result = await page.evaluate(() => {
    const counters = Array.from({ length: 1000 }, (_, n) => manager.counter(100, `File ${n}`));
    const view = mount(main);
    const send = () => view.update(JSON.parse(JSON.stringify(counters.map((counter) => counter.snapshot()))));
    send();
    const rows = [...main.querySelectorAll('.footlights-row')];
    const observer = new MutationObserver(() => {});
    observer.observe(main, { subtree: true, childList: true, attributes: true, characterData: true });
    counters[700].update(5);
    send();
    const touched = observer.takeRecords().map(({ target }) => rows.findIndex((row) => row.contains(target)));
    return {
      animations: document.getAnimations().length,
      rows: rows.length,
      touched: [...new Set(touched)],
      text: rows[700].textContent,
    };
  });
  expect(result).toEqual({ animations: 0, rows: 1000, touched: [700], text: expect.stringContaining('5/100') });
});

test('rows out of sight wait their turn, except to show a new state', async () => {
  const page = await open();
  const texts = await page.evaluate(async () => {
    const counters = Array.from({ length: 1000 }, (_, n) => manager.counter(100, `File ${n}`));
    const view = mount(main);
    const send = () => view.update(counters.map((counter) => counter.snapshot()));
    send();
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    for (const counter of counters) counter.update(5);
    counters[998].fail('broken');
    send();
    return [0, 998, 999].map((n) => main.querySelectorAll('.footlights-row')[n].textContent);
  });
  expect(texts).toEqual(['5/100', 'broken', '0/100'].map((part) => expect.stringContaining(part)));
  await eventually(async () => expect(await page.locator('.footlights-row').last().textContent()).toContain('5/100'));
});

test('clear() and unmount() take rows away, and bad input is named', async () => {
  const page = await open();
  const seen = await page.evaluate(() => {
    const errorOf = (work) => {
      try {
        work();
      } catch (error) {
        return error.message;
      }
    };
    const view = mount(main, manager);
    manager.counter({ desc: 'Old' }).close();
    view.clear();
    const cleared = main.querySelectorAll('.footlights-row').length;
    view.unmount();
    now += 100;
    manager.counter({ desc: 'New' });
    const errors = [() => mount(null), () => mount(main, {}), () => view.update('[]'), () => view.update([{}])];
    return [cleared, main.childNodes.length, ...errors.map(errorOf)];
  });
  const errors = ['an element, but is null', 'a manager', 'an array of snapshots', 'an array of snapshots'];
  expect(seen).toEqual([0, 0, ...errors.map((part) => expect.stringContaining(part))]);
});

test('failures that have no row under their step still say whose they are', async () => {
  const page = await open();
  await page.evaluate(async () => {
    mount(main, manager);
    manager.step('Import', (row) => {
      for (let n = 0; n < 25; n++) row.counter({ desc: `f${n}` }).fail('no');
    });
    const steps = [];
    const late = () => new Promise((_, reject) => setTimeout(reject, 0, 'late'));
    const both = (api) => steps.push(api.step('test', late)) && Promise.reject('first');
    await manager.step('api', both).catch(() => {});
    await Promise.allSettled(steps);
    now = 1000;
  });
  await eventually(async () => expect((await rowsOf(page)).at(-1)).toBe('✗ api › test 0.0s late'));
  expect((await rowsOf(page))[0]).toBe('! Import 0.0s 25 failed 5 more failed, not listed');
});
