// A catalogue of looks, one labelled row for each. docs/format.md explains them.
import { setTimeout as sleep } from 'node:timers/promises';
import { configure, getManager, presets, widgets } from 'footlights';
import { styled, Writer } from 'footlights/writer';

const TOTAL = 40;
const writer = new Writer();
configure({ mode: 'inline', defaults: { total: TOTAL } }); // inline keeps the rows right under their heading

/** Runs a row for each look. `each` takes the place of a plain `update()`, and `end` of `close()`. */
async function show(heading, looks) {
  writer.line(styled(heading, { bold: true }));
  const rows = Object.entries(looks).map(([desc, { each = (row) => row.update(), end, ...options }]) => {
    return { row: getManager().counter({ desc, ...options }), each, end };
  });
  for (let turn = 1; turn <= TOTAL; turn++) {
    await sleep(30);
    for (const { row, each } of rows) each(row, turn);
  }
  for (const { row, end } of rows) end?.(row);
  getManager().stop();
}

await show('Presets', {
  classic: { format: presets.classic },
  ascii: { format: presets.ascii },
  compact: { format: presets.compact },
  modern: { format: presets.modern },
});

const format = presets.modern;
await show('What a modern row can say', {
  bytes: { format, unit: 'bytes', total: TOTAL * 2 ** 20, each: (row) => row.update(2 ** 20) },
  'no total': { format, unit: 'files', total: null },
  succeeded: { format, total: null, each() {}, end: (row) => row.succeed('12 pages') },
  warned: { format, total: null, each() {}, end: (row) => row.warn('2 broken links') },
  skipped: { format, total: null, each() {}, end: (row) => row.skip('nothing has changed') },
  failed: { format, end: (row) => row.fail('no space left') },
  'cut short': { format, each: (row, turn) => row.update(turn % 2) },
  pending: { format, pending: true, each() {} },
});

const dots = { elastic: true, render: ({ percentage }, width) => '.'.repeat((width * percentage) / 100).padEnd(width) };
await show('Your own', {
  template: { format: '{desc:10} {thin_bar:18} {n} of {total}', color: 'magenta' },
  'bar widget': {
    format: ['{desc:10} ', widgets.bar({ chars: ' =', tip: '>', left: '[', right: ']', width: 16 }), ' at {eta:%T}'],
  },
  spinners: { format: '{desc:10} {spinner:pixel} {spinner:arrow} {spinner:circle} {gauge:vbar}' },
  'own widget': { format: '{desc:10} {dots}', fields: { dots }, width: 29 },
  segments: {
    format: '{desc:10} {bar:18} {passed} passed, {failed} failed',
    segments: { passed: { color: 'green' }, failed: { color: 'red' } },
    each: (row, turn) => row.segment(turn % 8 === 0 ? 'failed' : 'passed').update(),
  },
  'last line': { format: '{desc:10} {bar:18}', finishFormat: '{desc:10} {n} items in {elapsed_words}' },
});

getManager().status({ format: 'status row {fill:.} {now:%T}', color: 'cyan' }).close();
