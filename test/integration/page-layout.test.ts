import { expect, test } from 'vitest';
import { keepPicture, open, rowsOf } from './browser.js';

const ARABIC = 'جارٍ تحميل ملفات العملاء من الخادم الرئيسي إلى النسخة الاحتياطية (2026)';

async function openRows(width, dir) {
  const page = await open({ viewport: { width, height: 900 }, isMobile: width < 500 });
  await page.evaluate(
    ([dir, arabic]) => {
      document.dir = dir;
      mount(main, manager);
      const job = manager.counter({ desc: 'Upload', total: 900 * 2 ** 20, unit: 'bytes' });
      const files = ['01', '02'].map((month) => job.counter(10, `Uploading customers-2026-${month}.csv`));
      const scan = job.counter({
        desc: 'Scanning the whole archive',
        unit: 'documents',
        postfix: { at: 'a/b'.repeat(30) },
      });
      const foreign = manager.counter({ desc: arabic, total: 10, postfix: 'الملف الثالث!' });
      let deep = job;
      for (let level = 0; level < 12; level++)
        deep = level < 11 ? deep.counter({ desc: 'In' }) : deep.counter(5, 'x'.repeat(70));
      now = 2000;
      job.update(500 * 2 ** 20);
      for (const counter of [...files, foreign]) counter.update(4);
      scan.update(123_456_789);
      manager.counter({ desc: 'Check' }).fail('Not found (404).');
      now += 100;
    },
    [dir, ARABIC],
  );
  await page.getByText('404').waitFor();
  return page;
}

/** Runs in the page. The texts that stick out of their row or the screen, or lie on other text. */
function unreadableTexts() {
  const boxes = [...document.querySelectorAll('.footlights-row bdi')].flatMap((element) => {
    const range = new Range();
    range.selectNodeContents(element);
    return [...range.getClientRects()].map((box) => ({ element, box }));
  });
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.abs(a.top - b.top) < 5;
  const isBad = ({ element, box }) => {
    const row = element.closest('.footlights-row').getBoundingClientRect();
    // A space may hang past the end of a line.
    const isOutside = box.left < row.left - 9 || box.right > row.right + 9 || box.bottom > row.bottom + 1;
    return isOutside || boxes.some((other) => other.element !== element && overlap(other.box, box));
  };
  return { count: boxes.length, bad: boxes.filter(isBad).map(({ element }) => element.textContent) };
}

/** Runs in the page. Whether the first character of a text is to the left of its second and its last. */
function directionOf({ firstChild: text }) {
  const boxOf = (index) => {
    const range = new Range();
    range.setStart(text, index);
    range.setEnd(text, index + 1);
    return range.getBoundingClientRect();
  };
  const line = Array.from(text.data, (_, index) => boxOf(index)).filter(({ top }) => top < boxOf(0).top + 5);
  if (line.every(({ left }) => left >= line[0].left))
    return line.every(({ left }) => left <= line.at(-1).left) ? 'ltr' : 'mixed';
  return line.every(({ left }) => left <= line[0].left) ? 'rtl' : 'mixed';
}

const SCREENS = [320, 390, 600, 1200].flatMap((width) => ['ltr', 'rtl'].map((dir) => [width, dir]));

test.for(SCREENS)('at %i pixels, %s, every text is whole and runs its own way', async ([width, dir]) => {
  const page = await openRows(width, dir);
  await keepPicture(page, `${dir}-${width}`);
  const { count, bad } = await page.evaluate(unreadableTexts);
  expect([count > 40, bad]).toEqual([true, []]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
  expect((await rowsOf(page)).slice(1, 4)).toEqual(
    [/-01\.csv 40% 4\/10 .*left$/, /-02\.csv 40% 4\/10 .*left$/, /123,456,789 documents \S+\/s 2s at=(a\/b){30}$/].map(
      (row) => expect.stringMatching(row),
    ),
  );
  const directions = [];
  for (const text of [/^\d\S*\/s$/, /^\ds left$/, 'Not found (404).', '500/900 MiB', ARABIC, 'الملف الثالث!']) {
    directions.push(await page.getByText(text).filter({ visible: true }).first().evaluate(directionOf));
  }
  expect(directions).toEqual(['ltr', 'ltr', 'ltr', 'ltr', 'rtl', 'rtl']);
});

const PARENTS = {
  'a flex row': ['display: flex', ''],
  'a centred grid': ['display: grid; place-items: center', ''],
  'a fixed panel': ['', 'position: fixed; right: 0'],
  'one of three columns': ['display: grid; grid-template-columns: 1fr 1fr 1fr', ''],
};

test.for(Object.keys(PARENTS))('in %s, the rows have room and take no more than there is', async (name) => {
  for (const width of [390, 1200]) {
    const page = await open({ viewport: { width, height: 400 } });
    await page.evaluate((styles) => {
      [document.body.style.cssText, main.style.cssText] = styles;
      manager.counter(10, 'Import');
      mount(main, manager);
    }, PARENTS[name]);
    const box = await page.getByRole('listitem').boundingBox();
    const room = name === 'one of three columns' ? width / 3 : width;
    expect(box.width).toBeGreaterThan(Math.min(room - 20, 500));
    expect(box.width).toBeLessThanOrEqual(room);
  }
});

test.for([320, 570, 640])('at %i pixels, no word of a nested label is broken', async (width) => {
  const page = await open({ viewport: { width, height: 600 } });
  await page.evaluate(() => {
    manager.counter(48e6, 'Import all the records').update(12e6);
    ['Release', 'Build', 'web', 'Compile', 'dependencies'].reduce((row, desc) => row.counter(1000, desc), manager);
    mount(main, manager);
  });
  const heightOf = async (text) => (await page.getByText(text).boundingBox()).height;
  expect(await heightOf('dependencies')).toBe(await heightOf('web'));
});

/** Runs in the page. Returns how far a row in sight has moved after each change above it. */
async function slipsAfterJump({ isInBox, framesAfterJump }) {
  const frames = async (count) => {
    for (let frame = 0; frame < count; frame++) await new Promise(requestAnimationFrame);
  };
  if (isInBox) main.style.cssText = 'height: 300px; margin-top: 50px; overflow: auto';
  const scroller = isInBox ? main : document.documentElement;
  const counters = Array.from({ length: 1000 }, (_, n) =>
    manager.counter({ total: 9, desc: `File ${n}`, leave: false }),
  );
  const view = mount(main);
  let open = counters;
  const send = () => {
    const snapshots = open.map((counter) => counter.snapshot());
    open = open.filter((_, index) => snapshots[index].state === 'running');
    view.update(snapshots);
  };
  send();
  await frames(5);
  scroller.scrollTop = scroller.scrollHeight * 0.6;
  await frames(framesAfterJump);
  const row = document.elementFromPoint(100, 200).closest('.footlights-row');
  const index = Number(row.textContent.match(/File (\d+?)0%/)?.[1]);
  const changes = [
    () => counters.slice(0, 50).map((counter) => counter.close()),
    () => open.push(...counters.slice(100, 150).map((counter) => counter.counter(3, 'Part'))),
    () => counters.slice(index - 80, index - 30).map((counter) => counter.fail('A long reason. '.repeat(20))),
    // Those at the top of the screen, of which the browser holds one still.
    () => counters.slice(index - 30, index).map((counter) => counter.close()),
  ];
  const slips = [];
  for (const change of changes) {
    const before = row.getBoundingClientRect().top;
    change();
    send();
    await frames(5);
    slips.push(Math.round(row.getBoundingClientRect().top - before));
  }
  return slips;
}

test.for([
  [1000, false, 5],
  [1000, true, 5],
  [390, false, 5],
  [390, true, 30],
  [1000, false, 1],
  [390, false, 1],
])(
  'at %i pixels (in a box: %s), the view holds still %i frames after a long jump',
  async ([width, isInBox, framesAfterJump]) => {
    const page = await open({ viewport: { width, height: 400 } });
    const slips = await page.evaluate(slipsAfterJump, { isInBox, framesAfterJump });
    expect(slips.map((pixels) => (Math.abs(pixels) <= 1 ? 0 : pixels))).toEqual([0, 0, 0, 0]);
  },
);
