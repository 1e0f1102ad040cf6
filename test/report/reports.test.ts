import { expect, test } from 'vitest';
import { catchWarnings, inFile } from '../support/fakes.js';
import { childrenOf, pidOf } from '../support/processes.js';
import { inShell } from '../support/shell.js';

/** Updates once at each of the seconds, and returns the reports. */
function reportsAt(seconds, report, options) {
  const { manager, clock, file } = inFile();
  const lines = [];
  const counter = manager.counter({ disable: true, report: { to: (line) => lines.push(line), ...report }, ...options });
  for (const second of seconds) {
    clock.now = second * 1000;
    counter.update();
  }
  clock.now += 60_000;
  counter.close();
  expect(file.text).toBe('');
  return lines;
}

const upTo = (count, step = 1) => Array.from({ length: count }, (_, index) => (index + 1) * step);
const brief = ({ count, reasons }) => `${count} ${reasons}`;

test.each([
  [{ everyMs: 3000 }, [3, 6, 11, 14]],
  [{ idleMs: 3000 }, [11]],
  [{ sinceReportMs: 3000, everyItems: 2 }, [2, 4, 6, 11, 12, 14]],
])('progress_tracker’s timing table, with %o', (trigger, expected) => {
  const format = ({ elapsedMs }) => elapsedMs / 1000;
  expect(reportsAt([1, 2, 3, 4, 5, 6, 11, 12, 13, 14, 15], { ...trigger, format })).toEqual(expected);
});

test('triggers combine, with one report for each update at most', () => {
  const report = { first: true, last: true, everyItems: 4, everyPercent: 50, format: brief };
  expect(reportsAt(upTo(8), report, { total: 8 })).toEqual(['1 first', '4 items,percent', '8 items,percent,last']);
  expect(reportsAt(upTo(2), { everyPercent: 10, format: brief }, { total: 2 })).toEqual(['1 percent', '2 percent']);
});

test('with no total the last item is reported at the close, unless it has been already', () => {
  expect(reportsAt(upTo(3), { last: true, everyItems: 2, format: brief })).toEqual(['2 items', '3 last']);
  expect(reportsAt(upTo(2), { last: true, everyItems: 2, format: brief })).toEqual(['2 items']);
});

test('a report has the figures, and a default wording', () => {
  const [report] = reportsAt([1, 4], { everyItems: 2, format: (all) => all }, { total: 8, smoothing: 0 });
  expect(report).toMatchObject({
    count: 2,
    total: 8,
    percentage: 25,
    elapsedMs: 4000,
    remainingMs: 12_000,
    rate: 0.5,
    idleMs: 3000,
  });
  expect(reportsAt([1], {}, { total: 4, desc: 'Rows' })).toEqual(['Rows: 1/4 (25.0%) in 00:01, 00:03 left,  1.00it/s']);
  expect(reportsAt([1], {})).toEqual(['1 in 00:01,  1.00it/s']);
});

test('a percent trigger with no total warns once', () => {
  const warnings = catchWarnings();
  expect(reportsAt(upTo(3), { everyPercent: 10 })).toEqual([]);
  expect(warnings).toEqual([expect.stringContaining('everyPercent')]);
});

test('ProgIter’s modes: every update, or thinning, with extra text and wall time', () => {
  expect(reportsAt(upTo(3), { format: '{n}' })).toEqual(['1', '2', '3']);
  expect(reportsAt(upTo(1000, 0.001), { thinning: true, format: '{n}' }, { total: 1000 })).toEqual([
    '1',
    '4',
    '16',
    '64',
    '256',
    '1000',
  ]);
  expect(reportsAt(upTo(30, 0.5), { thinning: true, format: '{n}' }, { total: 30 }).slice(0, 4)).toEqual([
    '1',
    '4',
    '8',
    '12',
  ]);
  const [line] = reportsAt([1], { format: '{n}{postfix}', wallTime: true }, { postfix: 'extra' });
  expect(line).toMatch(/^1, extra, wall=\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/);
});

test('a logger that throws is reported once, and the counting goes on', () => {
  const warnings = catchWarnings();
  const counter = inFile().manager.counter({ report: { to: JSON.parse } });
  counter.update();
  counter.update();
  expect([counter.count, warnings]).toEqual([2, [expect.stringContaining('report function threw')]]);
});

test('reports without a bar use no thread and no helper process', async () => {
  const shell = await inShell(`
    import { range } from 'footlights';
    let threads = 0;
    process.on('worker', () => threads++);
    for (const _ of range(2e6, { disable: true, report: { to: console.log, everyItems: 1e6, format: '{n}' } }));
    await sleep(0);
    console.log(threads + ' threads in pid ' + process.pid);
    await gate('end');`);
  await shell.sees(/^1000000\n2000000\n0 threads/m);
  expect(childrenOf(pidOf(shell))).toEqual([]);
  shell.open('end');
});

test('a loop over an array sees at once what a report did to the array', () => {
  const { manager } = inFile();
  const items = [1, 2, 3, 4, 5];
  const report = { everyItems: 2, to: () => items.splice(2) };
  expect([...manager.track(items, { report })]).toEqual([1, 2]);
});
