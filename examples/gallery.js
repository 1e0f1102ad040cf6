// The presets, widgets, segments and status rows, side by side.
import { setTimeout as sleep } from 'node:timers/promises';
import { Manager, presets, widgets } from 'footlights';
import { styled, Writer } from 'footlights/writer';

const writer = new Writer();
writer.line(styled('footlights gallery', { bold: true }));
writer.rule('─');

const manager = new Manager({ maxRows: 14, defaults: { total: 100 } });
manager.status({ format: 'Gallery {fill:·} {elapsed_words}', color: 'cyan' });

const dots = { elastic: true, render: ({ count }, width) => '.'.repeat(Math.floor((width * count) / 100)) };
const counters = [
  ...Object.entries(presets).map(([desc, format]) => ({ desc, format })),
  { desc: 'arrow', format: ['{desc} ', widgets.bar({ chars: ' =', tip: '>', left: '[', right: ']' }), ' {eta:%T}'] },
  { desc: 'no total', total: null, format: '{desc} {spinner:pixel} |{bar}| {n_fmt} in {elapsed_words}' },
  { desc: 'custom', format: '{desc} {gauge} {dots}', fields: { dots } },
  { desc: 'finish', color: '#ff8700', finishFormat: '{n} items in {elapsed_words}, {rate_avg:.2f}/s' },
].map((options) => manager.counter(options));
const download = manager.counter({ desc: 'bytes', total: 100 * 2 ** 20, unit: 'bytes' });
const tests = manager.counter({
  desc: 'tests',
  segments: { passed: { color: 'green' }, skipped: { color: 'yellow' }, failed: { color: 'red' } },
  format: '{desc} |{bar}| {passed} passed, {skipped} skipped, {failed} failed',
});

for (let step = 1; step <= 100; step++) {
  await sleep(30);
  for (const counter of counters) counter.update();
  download.update(2 ** 20);
  tests.segment(step % 17 === 0 ? 'failed' : step % 7 === 0 ? 'skipped' : 'passed').update();
}
manager.stop();

const { segments } = tests.snapshot();
writer.table(
  Object.entries(segments).map(([name, { count }]) => [name, count]),
  ['result', 'tests'],
);
