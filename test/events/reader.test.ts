import fc from 'fast-check';
import { expect, test } from 'vitest';
import { coreOf } from '../../src/manager/manager.js';
import { MAX_DEPTH, MAX_LINE_LENGTH, MAX_OPEN_ROWS } from '../../src/remote/events/event.js';
import { EventLines } from '../../src/remote/events/event-file.js';
import { EventReader } from '../../src/remote/events/event-reader.js';
import { catchWarnings, inFile, onScreen } from '../support/fakes.js';

function readerOf({ manager }) {
  const warnings = [];
  const logged = [];
  const core = coreOf(manager);
  const sink = {
    clock: core.clock,
    defaults: core.defaults,
    open: (model) => core.open(model),
    log: (text) => logged.push(text),
  };
  const reader = new EventReader(sink, { name: 'it', warn: (text) => warnings.push(text) });
  const lines = new EventLines(reader.readLine);
  const feed = (...chunks) => {
    for (const chunk of chunks) lines.write(Buffer.from(chunk));
    reader.settle();
  };
  return { reader, feed, warnings, logged };
}

function read(...chunks) {
  const made = inFile({ defaults: { format: '{desc} {n}/{total}' } });
  const { feed, reader, ...heard } = readerOf(made);
  feed(...chunks);
  reader.stop();
  return { lines: made.file.lines, ...heard };
}

const jsonl = (...events) => events.map((event) => `${JSON.stringify(event)}\n`).join('');
const CLEAN = jsonl({ id: 1, desc: 'Größe', total: 10 }, { id: 1, count: 10 }, { id: 1, state: 'done' });

test.each([
  ['as it is', [CLEAN]],
  ['CRLF', [CLEAN.replaceAll('\n', '\r\n')]],
  ['CR alone', [`${CLEAN.replaceAll('\n', '\r')}\n`]],
  ['a byte-order mark, also where files were joined', [CLEAN.replace(/^(?=.)/gm, '\ufeff')]],
  ['UTF-16', [Buffer.from(`\ufeff${CLEAN}`, 'utf16le')]],
  ['UTF-16 with the high byte first', [Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16()]],
  ['blank lines', [CLEAN.replaceAll('\n', '\n \t\n\n')]],
  ['numbers as strings', [CLEAN.replaceAll('10', '"10"').replace('"id":1', '"id":"1"')]],
  [
    'unknown keys, events and details',
    [jsonl({ event: 'later' }), CLEAN.replaceAll('}', ',"new":[],"stateDetail":"new","style":{"new":1}}')],
  ],
  ['nulls', [CLEAN.replace('"count"', '"desc":null,"count"')]],
  ['a time stamp in front of our own events', [CLEAN.replace(/^\{/gm, '12:00:01 {"footlights":1,')]],
  ['one byte at a time', Array.from(Buffer.from(CLEAN), (byte) => [byte])],
])('it takes %s', (_name, chunks) => {
  expect(read(...chunks)).toEqual({ lines: ['Größe 10/10'], warnings: [], logged: [] });
});

test.each([
  ['npm warn old', 'it is not JSON: "npm warn old".'],
  ['[1]', 'an event must be an object, but is an array.'],
  ['{"count":1}', 'it has no "id".'],
  ['{"id":{}}', '"id" must be a number or a string, but is an object.'],
  ['{"id":1,"count":"1,500"}', '"count" must be a number, but is "1,500".'],
  ['{"id":1,"count":""}', '"count" must be a number, but is "".'],
  ['{"id":1,"total":-1}', '"total" must be a number, 0 or more, but is -1.'],
  ['{"id":1,"state":"ok"}', '"state" must be one of running, paused, done, failed, stopped, but is "ok".'],
  ['{"id":2,"style":{"format":"{nope}"}}', 'there is no such field'],
  [`{"id":2,"desc":"${'x'.repeat(MAX_LINE_LENGTH)}"}`, `it is longer than ${MAX_LINE_LENGTH} characters.`],
])('a bad line gets one warning with its number and cause, and the rest is read (%#)', (line, cause) => {
  const { lines, warnings } = read(CLEAN.replace('\n', `\n\n${line}\n`));
  expect(lines).toEqual(['Größe 10/10']);
  expect(warnings).toEqual([expect.stringMatching(/^Line 3 of it is skipped: /)]);
  expect(warnings[0]).toContain(cause);
});

test('warnings end after a hundred', () => {
  const { warnings } = read('junk\n'.repeat(500));
  expect([warnings.length, warnings.at(-1)]).toEqual([100, expect.stringContaining('Further ones')]);
});

test('ids are their writer’s, and free again once the row has ended', () => {
  const host = 'elsewhere';
  const { lines } = read(
    jsonl(
      { id: 1, desc: 'a', pid: 1, host },
      { id: 1, desc: 'b', pid: 2, host },
      { id: 1, desc: 'c', pid: 2, writer: 'w' },
    ),
    jsonl({ id: 1, pid: 2, count: 2, state: 'done' }, { id: 1, pid: 2, desc: 'd', state: 'done' }),
  );
  expect(lines.map((line) => line[0]).sort()).toEqual(['a', 'b', 'c', 'd']);
  expect(lines[0]).toMatch(/^b 2\//);
});

test('a later event changes only the keys that it has', () => {
  const made = inFile();
  const { feed } = readerOf(made);
  let seen = [];
  const subscription = made.manager.subscribe((counters) => {
    seen = counters;
  });
  feed(jsonl({ id: 1, desc: 'a', total: 9, count: 2, postfix: 'p', state: 'paused', segments: { ok: 1, bad: 1 } }));
  feed(jsonl({ id: 1, desc: 'b', unit: 'rows', segments: { ok: 2 } }, { id: 1, count: 3 }));
  subscription.flush();
  const segments = { ok: { count: 2 }, bad: { count: 1 } };
  expect(seen).toMatchObject([
    { desc: 'b', unit: 'rows', total: 9, count: 3, postfix: 'p', state: 'paused', segments },
  ]);
});

test('a first count is not taken for work that was done in no time', () => {
  const made = inFile({ defaults: { format: '{n} {rate_avg:.0f}' } });
  const { feed } = readerOf(made);
  feed(jsonl({ id: 1, count: 300 }));
  made.clock.now = 1000;
  feed(jsonl({ id: 1, count: 305, state: 'done' }));
  expect(made.file.lines).toEqual(['305 5']);
});

test('text stays text', () => {
  const text = '{n}\x1b[2J\x1b]0;title\x07 ##[error]';
  const { lines, logged } = read(
    jsonl(
      { id: 1, desc: text, state: 'failed', reason: text, output: [text] },
      { event: 'log', text: `a\tb\n::error::${text}` },
    ),
  );
  expect([...lines, ...logged].join('\n')).not.toMatch(/\x1b|\x07|##\[|^::/m);
  expect(lines[0]).toContain('{n}\\x1b[2J');
  expect(logged[0]).toMatch(/^a\tb\n: :error/);
});

test('past the limits on depth and on open rows, lines are refused', () => {
  const deep = Array.from({ length: MAX_DEPTH + 1 }, (_, id) => ({ id, parentId: id - 1 }));
  expect(read(jsonl(...deep)).warnings).toEqual([`Line 101 of it is skipped: rows can be nested 100 deep at most.`]);
  const wide = Array.from({ length: MAX_OPEN_ROWS + 1 }, (_, id) => ({ id, leave: false }));
  expect(read(jsonl(...wide)).warnings).toEqual([`Line 10001 of it is skipped: 10000 rows are open already.`]);
});

test('no lines can make it throw, loop or send a control sequence', () => {
  const thrown = catchWarnings();
  const id = fc.integer({ min: 0, max: 5 });
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('\x1b]0;owned\x07', '{desc}', '{', '\x1b[?1049h'),
  );
  const likely = {
    id,
    parentId: id,
    desc: text,
    count: fc.double(),
    total: fc.double({ min: 0 }),
    elapsedMs: fc.double({ min: 0 }),
    state: fc.constantFrom('running', 'running', 'paused', 'done', 'failed', 'stopped'),
    stateDetail: fc.constantFrom('pending', 'warned', 'skipped', 'short'),
    isStep: fc.boolean(),
    unit: text,
    error: text,
    output: fc.array(text),
    postfix: fc.jsonValue(),
    segments: fc.dictionary(text, fc.double()),
    items: fc.record({ count: fc.double(), total: fc.double() }),
    style: fc.record(
      { format: fc.oneof(text, fc.constant('modern')), width: fc.nat(), status: fc.record({ fill: text }) },
      { requiredKeys: [] },
    ),
    fields: fc.dictionary(text, fc.jsonValue()),
  };
  const event = fc.record(likely, { requiredKeys: ['id'] });
  const odd = fc
    .tuple(event, fc.constantFrom(...Object.keys(likely), '__proto__'), fc.jsonValue())
    .map(([given, key, value]) => ({ ...given, [key]: value }));
  const line = fc.oneof(
    { weight: 8, arbitrary: fc.oneof(event, odd).map(jsonl) },
    { weight: 1, arbitrary: fc.tuple(event, fc.nat(40)).map(([given, cut]) => jsonl(given).slice(cut)) },
    { weight: 1, arbitrary: fc.uint8Array().map((bytes) => [...bytes, 10]) },
  );
  let drawn = 0;
  const property = fc.property(fc.array(line, { minLength: 5, maxLength: 25 }), (lines) => {
    const made = onScreen({ defaults: undefined });
    const titles = [];
    made.screen.xterm.onTitleChange((title) => titles.push(title));
    const { feed, reader, warnings } = readerOf(made);
    for (const each of ['\n', ...lines]) feed(each);
    reader.stop();
    drawn += made.screen.lines.length;
    expect([reader.hasRows, made.screen.isSane, made.screen.xterm.buffer.active.type, titles, thrown]).toEqual([
      false,
      true,
      'normal',
      [],
      [],
    ]);
    expect(warnings.filter((warning) => /undefined|is not a function|call stack/.test(warning))).toEqual([]);
  });
  fc.assert(property, { seed: 28, numRuns: 150 });
  expect(drawn).toBeGreaterThan(150);
});
