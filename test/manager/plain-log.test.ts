import { PassThrough } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { step, track, trackMap } from '../../src/index.js';
import { catchWarnings, inFile, onScreen, visible, withSteps } from '../support/fakes.js';
import { inShell } from '../support/shell.js';

const turn = () => new Promise(setImmediate);

/** A log whose clock can be run on, with a look at the rows every second. */
function timed(options) {
  const made = inFile(options);
  const ticker = made.manager.counter({ format: '', leave: false });
  const pass = (seconds, each = () => {}) => {
    for (let left = seconds; left > 0; left--) {
      made.clock.now += 1000;
      each();
      ticker.refresh();
    }
  };
  return { ...made, pass };
}

test('steps side by side each give their path', async () => {
  const { manager, file } = inFile();
  const check = (name) =>
    manager.step(name, () => step('test', (own) => turn().then(() => name === 'api' && own.fail('2 assertions'))));
  await Promise.all(['api', 'cli'].map(check));
  expect(file.lines).toContain('✗ api › test  0.0s  2 assertions');
  expect(file.lines).toContain('✓ cli › test  0.0s');
});

test('a path is ASCII where the terminal is, and keeps the nearest of many labels', () => {
  vi.stubEnv('LC_ALL', 'C');
  const { manager, file } = inFile();
  const nest = (n) => n < 15 && step(String(n), () => nest(n + 1));
  manager.step('0', () => nest(1));
  expect(file.lines[14]).toBe('* ... > 3 > 4 > 5 > 6 > 7 > 8 > 9 > 10 > 11 > 12 > 13 > 14');
});

test('a row that leaves a short terminal early keeps all of its path', () => {
  const { manager, screen } = withSteps({ columns: 40, rows: 6 });
  manager.step('packages/server-renderer', () => {
    step({ desc: 'compile the sources', total: 2 }, (own) => own.update(2));
    for (const name of ['a', 'b', 'c']) step(name, () => {});
  });
  expect(screen.lines.join(' ').replace(/ +/g, ' ')).toMatch(
    /^✓ packages\/server-renderer › compile the sources ━+ 100% 2\/2/,
  );
});

test('classic rows that end together keep the order of their tree', () => {
  const { manager, file } = inFile({ defaults: { format: '{desc}', leave: true } });
  manager.counter({ desc: 'parent' }).counter({ desc: 'child' });
  manager.stop();
  expect(file.lines).toEqual(['parent', '  child']);
});

test('whatever a line has named gets a last line, inside a map too', async () => {
  const { manager, file, pass } = timed();
  const load = (table) =>
    step(table, () => {
      for (const _ of track([1, 2], { desc: 'Fetch' })) pass(table === 'users' ? 6 : 0);
    });
  await manager.step('Extract', () => trackMap(['users', 'quick'], load, { desc: 'Tables', concurrency: 1 }));
  expect(file.lines.map((line) => line.split('  ')[0])).toEqual([
    '• Extract',
    '• Extract › Tables › users › Fetch',
    '✓ Extract › Tables › users › Fetch',
    '✓ Extract › Tables › users',
    '✓ Extract › Tables',
    '✓ Extract',
  ]);
});

test('a count that stands still says so, and gets its rate back when it moves', () => {
  const { manager, file, pass } = timed({ plainIntervalMs: 30_000 });
  const rows = manager.counter({ desc: 'Rows', total: 1000, format: 'modern' });
  pass(30, () => rows.update());
  pass(30);
  pass(30, () => rows.update());
  expect(visible(file).map((line) => line.replace(/ [━╸─]+/, ''))).toEqual([
    expect.stringMatching(/^• Rows 3% 30\/1,000 1\.0\/s 16m \d+s left$/),
    '• Rows 3% 30/1,000 no progress for 30s',
    expect.stringMatching(/^• Rows 6% 60\/1,000 .* left$/),
  ]);
});

test('ten hours of nothing new take a line every five minutes, and only the deepest row’s', () => {
  const { manager, file, pass } = timed();
  manager.step('Job', () => step('Wait', () => pass(36_000)));
  const waits = file.lines.filter((line) => /^• Job › Wait {2}\d/.test(line));
  expect(waits.length).toBeGreaterThan(110);
  expect(waits.length).toBeLessThan(130);
  expect(file.lines).toHaveLength(waits.length + 4);
});

test('a row carries the latest line of its tail when that has changed', async () => {
  const { manager, file, pass } = timed();
  const output = new PassThrough();
  await manager.step('Install', async (own) => {
    own.tail(output);
    for (const text of ['resolving\nwaiting for lock\n', '', 'got it\n']) {
      output.write(text);
      await turn();
      pass(10);
    }
  });
  expect(visible(file).slice(1, -1)).toEqual([
    '• Install 10s │ waiting for lock',
    '• Install 20s',
    '• Install 30s │ got it',
  ]);
});

test('Ctrl-C on a terminal leaves the last lines of a tail, under the rows that it is in', async () => {
  const shell = await inShell(`
    import { Readable } from 'node:stream';
    import { step, trackMap } from 'footlights';
    const install = (name) => step(name, (own) => {
      own.tail(Readable.from(['one\\ntwo\\nthree\\nwaiting for lock\\n']));
      return gate('never');
    });
    await step('Set up', () => trackMap(['left-pad'], install, { desc: 'Packages' }));`);
  await shell.sees('waiting for lock');
  const clockAt = (text) => /Set up +(\d+)s/.exec(text)[1];
  await shell.sees(new RegExp(`Set up +${Number(clockAt(shell.text)) + 2}s`));
  shell.type('\x03');
  await shell.sees(
    /■ Set up .*\n +■ Packages .*\n +■ left-pad .*\n +│ one\n +│ two\n +│ three\n +│ waiting for lock\n/,
  );
});

const COMMAND = /^\s*::|##(vso|teamcity)?\[|^(---|\+\+\+|~~~) /i;
const HOSTILE = [
  '::error::x',
  ' ::warning::x',
  'a ###[stop-commands]x',
  '##VSO[task.complete]',
  '##teamcity[x]',
  '--- x',
];

test.each(['classic', 'modern', '{desc}'])('no text becomes a command of a CI service, in %s lines', async (format) => {
  const warnings = catchWarnings();
  const { manager, file } = inFile({ defaults: { format } });
  const reports = [];
  for (const text of HOSTILE) {
    manager.status(text).close();
    const counter = manager.counter({ desc: text, postfix: text, report: { to: (line) => reports.push(line) } });
    counter.update();
    counter.tail(new PassThrough().end(text));
    await turn();
    counter.counter({ desc: text }).fail(new AggregateError([`${text}!`], `first\n${text}`));
    counter.fail(text);
  }
  manager.counter({ format: '{hostile}', fields: { hostile: () => JSON.parse('##[x]') } }).close();
  const lines = [...file.lines, ...reports, ...warnings];
  expect(lines.filter((line) => line.includes('stop-commands')).length).toBeGreaterThan(4);
  expect(lines.filter((line) => COMMAND.test(line))).toEqual([]);
});

test('on a terminal, which a CI job may have too, such text looks as it is and is no command', () => {
  const { manager, terminal, screen } = onScreen();
  const write = vi.spyOn(terminal, 'write');
  manager.counter({ desc: '##[group]x' }).close();
  expect(screen.lines).toEqual(['##[group]x 0']);
  expect(write.mock.calls.join('')).not.toContain('##[');
});

test('a spinner in a template is no ✓ above a failure', () => {
  const { manager, file } = inFile({ defaults: { format: '{spinner} {desc}' } });
  manager.step('a', () => step('b', (own) => own.fail('why')));
  expect(file.lines.slice(-2)).toEqual(['✗ a › b failed: why', '! a']);
});

test('a slip in a preset’s name warns, and another word does not', () => {
  const warnings = catchWarnings();
  const { manager } = withSteps();
  for (const format of ['modren', 'Working', 'modern']) manager.counter({ format }).close();
  expect(warnings).toEqual(['The format "modren" shows only that word. Did you mean the preset "modern"?']);
});
