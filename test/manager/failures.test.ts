import { expect, test } from 'vitest';
import { inFile, onScreen } from '../support/fakes.js';

const SHORT = { defaults: { format: '{desc}' } };
const REASON = 'connect ECONNREFUSED 127.0.0.1:5432 while running migration 0042_add_users';

function failSome({ manager }) {
  const parent = manager.counter({ desc: 'parent' });
  const middle = parent.counter({ desc: 'middle' });
  middle.counter({ desc: 'deep' }).fail('ECONNRESET');
  parent.counter({ desc: 'quick', delayMs: 500 }).fail('ENOENT');
  parent.counter({ desc: 'unwanted', leave: false }).fail('EPIPE');
  parent.counter({ desc: 'fine' }).close();
  parent.close();
}

test('a failed child stays, at any depth and however soon, unless leave is false', () => {
  const made = onScreen({ rows: 20, ...SHORT });
  failSome(made);
  expect(made.screen.lines).toEqual(['parent', '  middle', '    deep failed: ECONNRESET', '  quick  failed: ENOENT']);
  const plain = inFile(SHORT);
  failSome(plain);
  expect(plain.file.lines).toEqual(['    deep failed: ECONNRESET', '  quick failed: ENOENT', 'parent']);
});

test('in the log the bars make room for a reason', () => {
  const { manager, screen } = onScreen({ columns: 80, defaults: {} });
  const parent = manager.counter(1, 'parent');
  parent.counter(5, 'child').fail('ECONNRESET by peer');
  parent.close();
  expect(screen.lines).toEqual([
    'parent:    0%|                | 0/1 [00:00<?, ?it/s]',
    '  child:   0%|                | 0/5 [00:00<?, ?it/s] failed: ECONNRESET by peer',
  ]);
});

test.each([onScreen, inFile])('past twenty failures under one counter, the rest are counted (%#)', (make) => {
  const { manager, screen, file } = make(SHORT);
  for (const failures of [1020, 20]) {
    const parent = manager.counter({ desc: 'parent' });
    for (let index = 0; index < failures; index++) parent.counter({ desc: 'child' }).fail();
    parent.close();
  }
  const lines = (screen ?? file).lines.map((line) => line.trim());
  expect(lines.filter((line) => /^child +failed$/.test(line))).toHaveLength(40);
  expect(lines.filter((line) => line.includes('more'))).toEqual(['and 1,000 more failed']);
});

test.each([undefined, 'modern', '{spinner} {desc} [{elapsed}]', '{desc} {bar}'])(
  'a reason uses the room there is, and the log gets all of it: %s',
  (format) => {
    const { manager, screen } = onScreen({ columns: 80, defaults: { format } });
    const other = manager.counter({ leave: false });
    manager.counter({ desc: 'Migrate', total: 3 }).fail(REASON);
    expect(screen.rows.at(-1)).toContain(REASON.slice(0, format === '{desc} {bar}' ? 12 : 20));
    expect(screen.rows.at(-1).length).toBeGreaterThan(64);
    other.close();
    expect(screen.lines.at(-1)).toBe(`  ${REASON}`);
    manager.counter({ desc: 'Long' }).fail(`\x1b[1m${REASON} `.repeat(4));
    expect(screen.lines.slice(2).join(' ').replace(/ +/g, ' ')).toContain(`${REASON} `.repeat(4).trim());
  },
);

test.each([onScreen, inFile])('a modern row is no plain success when rows beneath it failed (%#)', (make) => {
  const made = make({ defaults: { format: 'modern' } });
  failSome(made);
  expect((made.screen ?? made.file).lines).toContainEqual(expect.stringMatching(/^! parent .* 2 failed$/));
});

test('in plain lines, a modern failure names its parents', () => {
  const made = inFile({ defaults: { format: 'modern' } });
  made.manager.counter({ desc: 'earlier' }).close();
  failSome(made);
  expect(made.file.lines.map((line) => line.split('  ')[0])).toEqual([
    '✓ earlier',
    '✗ parent › middle › deep',
    '✗ parent › quick',
    '! parent › middle',
    '! parent',
  ]);
});

test('a failure is counted once in each step above it, up to one that gives its own verdict', () => {
  const { manager, screen } = onScreen({ rows: 20, columns: 60, defaults: {} });
  manager.step('All', (all) => {
    all.step('Retried', (retried) => {
      retried.counter({ desc: 'try 1' }).fail('reset');
      retried.succeed('second try');
    });
    all.step('Outer', (outer) => {
      outer.step('Inner', (inner) => {
        for (const desc of ['a', 'b']) inner.counter({ desc }).fail('gone');
        inner.fail('incomplete');
      });
    });
  });
  expect(screen.lines.map((line) => line.trim().replace(/ +/g, ' '))).toEqual([
    '! All 0.0s 2 failed',
    '✓ Retried 0.0s second try',
    '✗ try 1 0.0s reset',
    '! Outer 0.0s 2 failed',
    '✗ Inner 0.0s incomplete',
    '✗ a 0.0s gone',
    '✗ b 0.0s gone',
  ]);
});

test('a failure is counted when the row between is closed from above', () => {
  const { manager, screen } = onScreen({ rows: 20, defaults: { format: 'modern' } });
  const top = manager.counter({ desc: 'top' });
  top.counter({ desc: 'middle' }).counter({ desc: 'deep' }).fail();
  manager.stop();
  expect(screen.lines[0]).toMatch(/^! top .* 1 failed$/);
});

test('a short reason is not lost from a row that its bar fills', () => {
  const { manager, file } = inFile();
  manager.counter({ desc: 'page', total: 2, width: 60 }).fail('404');
  expect(file.lines).toEqual([expect.stringMatching(/^page: .* failed: 404$/)]);
});

test('an AggregateError with no message gives that of its first error', () => {
  const { manager, file } = inFile(SHORT);
  manager.counter({ desc: 'db' }).fail(new AggregateError([new Error('connect ECONNREFUSED ::1:5432')]));
  expect(file.lines).toEqual(['db failed: connect ECONNREFUSED ::1:5432']);
});

test.each([
  ['a retry', { sum: true }, { desc: 'a.zip', total: 4 }, 4, /^✓ top /],
  ['another label', { sum: true }, { desc: 'b.zip', total: 4 }, 4, /^! top .* 2 failed$/],
  ['another total', { sum: true }, { desc: 'a.zip', total: 5 }, 5, /^! top .* 2 failed$/],
  ['a retry that ends short', { sum: true }, { desc: 'a.zip', total: 4 }, 3, /^■ top .* 2 failed$/],
  ['a parent that is no sum', {}, { desc: 'a.zip', total: 4 }, 4, /^! top .* 2 failed$/],
])('only a whole retry under a sum makes failures good: %s', (_, options, last, count, line) => {
  const { manager, file } = inFile({ defaults: { format: 'modern' } });
  const top = manager.counter({ desc: 'top', ...options });
  for (const reason of ['reset', 'timeout']) top.counter({ desc: 'a.zip', total: 4 }).fail(reason);
  top.counter(last).update(count);
  top.close();
  expect(file.lines).toEqual([
    '✗ top › a.zip  0/4  0.0s  reset',
    '✗ top › a.zip  0/4  0.0s  timeout',
    expect.stringMatching(line),
  ]);
});

test('a row that ran beside a failed one is not its retry', () => {
  const { manager, file } = inFile({ defaults: { format: 'modern' } });
  const top = manager.counter({ desc: 'top', sum: true });
  const [first, second] = [top.counter(4, 'part'), top.counter(4, 'part')];
  first.fail('reset');
  second.update(4);
  top.close();
  expect(file.lines.at(-1)).toMatch(/^! top .* 1 failed$/);
});
