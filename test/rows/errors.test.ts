import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { step, trackMap } from '../../src/index.js';
import { inFile, visible, withSteps } from '../support/fakes.js';

const raise = (error) => () => {
  throw error;
};
const COMPILER = "Command failed: tsc -b\r\n\nsrc/a.ts(3,7): error TS2322\n\tat 'x' \x1b[2J";

function logOf(work) {
  const { manager, file } = inFile();
  try {
    manager.step('a', work);
  } catch {}
  return file.lines.slice(1);
}

describe('an error', () => {
  test('is told once, on real lines, under the step that threw it', () => {
    const { manager, screen } = withSteps({ rows: 20 });
    const release = () => manager.step('Release', () => step('Build', () => step('tsc', raise(new Error(COMPILER)))));
    expect(release).toThrow();
    expect(visible(screen)).toEqual([
      '✗ Release 0.0s',
      '  ✗ Build 0.0s',
      '    ✗ tsc 0.0s Command failed: tsc -b',
      '      src/a.ts(3,7): error TS2322',
      "          at 'x' \\x1b[2J",
    ]);
  });

  test('stays the reason of every step that it passes', () => {
    let outer = null;
    logOf((own) => {
      outer = own;
      step('b', raise(new Error('one\ntwo', { cause: 'three' })));
    });
    expect(outer.snapshot()).toMatchObject({ state: 'failed', reason: 'one\ntwo', error: '' });
  });

  test('that wraps one told beneath adds only its own words', () => {
    const cause = new Error('no disk');
    const lines = logOf(() => {
      expect(() => step('b', raise(cause))).toThrow();
      throw new Error('could not deploy', { cause });
    });
    expect(lines.slice(1)).toEqual(['✗ a › b  0.0s  no disk', '✗ a  0.0s  could not deploy']);
  });

  test.each([
    (cause) => `could not deploy: ${cause.message}`,
    (cause) => `could not deploy: ${cause}`,
    (cause) => `could not deploy\n${cause.message}`,
  ])('that quotes one told beneath adds only its own words: %s', (quote) => {
    const cause = new TypeError('tsc: failed\na.ts: TS2322');
    const lines = logOf(() => {
      expect(() => step('b', raise(cause))).toThrow();
      throw new Error(quote(cause));
    });
    expect(lines.slice(1)).toEqual(['✗ a › b  0.0s  tsc: failed', '  a.ts: TS2322', '✗ a  0.0s  could not deploy']);
  });

  test('is told above a row that does not stay', () => {
    expect(logOf(() => step({ desc: 'b', leave: false }, raise(new Error('why'))))).toEqual(['✗ a  0.0s  why']);
  });

  test.each([30, 40])('can be read in %i columns while the list is live, and whole in the log', (columns) => {
    const { manager, screen } = withSteps({ columns, rows: 24 });
    const words = Array.from({ length: 60 }, (_, n) => `word${n}`).join(' ');
    const waiting = manager.counter({ desc: 'Deploy', pending: true });
    manager.step('Migrate the database', (own) => own.fail(words));
    const live = screen.rows.slice(-screen.reserved);
    expect(live).toHaveLength(8);
    expect(live.join(' ').replace(/ +/g, ' ')).toMatch(/^○ Deploy ✗ Migr.* 0\.0s word0 .* word15 .*…$/);
    waiting.close();
    expect(screen.lines.join(' ').replace(/ +/g, ' ')).toContain(words);
  });

  test('of a thousand lines keeps both ends', () => {
    const lines = logOf(raise(new Error(Array.from({ length: 1000 }, (_, n) => `line ${n}`).join('\n'))));
    expect([lines.length, lines[50], lines.at(-1)]).toEqual([101, '  (900 more lines)', '  line 999']);
  });
});

const refused = (address) => new Error(`connect ECONNREFUSED ${address}`);
const ring = new Error('ring');
ring.cause = ring;
const hostile = new Proxy({}, { get: raise(new Error('trap')) });

test.each([
  ['an object with a message', { message: 'quota', code: 7 }, ['quota']],
  ['an object without one', { status: 503 }, ['{"status":503}']],
  ['a Response', new Response('', { status: 503, statusText: 'Busy' }), ['Response 503 Busy']],
  ['an Event', new Event('close'), ['Event close']],
  ['output with a secret to mask', new Error('sh failed\n::add-mask::s3cret\nno login'), ['sh failed', 'no login']],
  ['a string', 'plain words', ['plain words']],
  ['nothing', undefined, ['failed']],
  ['null', null, ['failed']],
  ['an error without a message', new RangeError(), ['RangeError']],
  ['a chain', new Error('a1', { cause: new Error('b2', { cause: 'c3' }) }), ['a1: b2: c3']],
  ['a cause that is quoted', new Error('read: EIO', { cause: new Error('EIO') }), ['read: EIO']],
  ['a cause that is data', new Error('no', { cause: { status: 401, headers: { key: 's3cret' } } }), ['no: 401']],
  ['a cause that is a Response', new Error('no', { cause: new Response('', { status: 503 }) }), ['no: Response 503']],
  ['a ring of causes', ring, ['ring']],
  ['an AggregateError', new AggregateError([refused('a'), 'b'], 'none'), ['none', 'connect ECONNREFUSED a', 'b']],
  [
    'a failed fetch',
    new TypeError('fetch failed', { cause: new AggregateError([refused('::1'), refused('127.0.0.1')]) }),
    ['fetch failed: connect ECONNREFUSED ::1', 'connect ECONNREFUSED 127.0.0.1'],
  ],
  ['an object that cannot be read', hostile, ['unknown error']],
])('%s reads well', (_name, thrown, [first, ...rest]) => {
  expect(logOf(raise(thrown))).toEqual([`✗ a  0.0s  ${first}`, ...rest.map((line) => `  ${line}`)]);
});

test('a classic row keeps its text, and has the cause beneath it', () => {
  const { manager, file } = inFile();
  manager.counter({ desc: 'get' }).fail(new TypeError('fetch failed', { cause: refused('::1') }));
  expect(file.lines).toEqual(['get: 0it [00:00, ?it/s] failed: fetch failed', '  caused by: connect ECONNREFUSED ::1']);
});

test('render() stays one line', () => {
  const counter = inFile().manager.counter({ desc: 'a', total: 3, format: 'modern' });
  counter.fail(new Error('one\ntwo'));
  expect(counter.render()).toBe('✗ a  one\\ntwo');
});

test.each([36, 80])('a failed or stopped row keeps how far it got and how long it took, in %i columns', (columns) => {
  const { manager, screen, clock } = withSteps({ columns });
  const [copy, sync] = ['Copy', 'Sync'].map((desc) => manager.counter({ desc, total: 480, pending: true }));
  for (const counter of [copy, sync]) counter.update(102);
  clock.now = 600;
  copy.fail('EIO');
  manager.stop();
  expect(visible(screen)).toEqual([
    '✗ Copy 102/480 0.6s EIO',
    expect.stringMatching(/^■ Sync .*102\/480 .*0\.6s stopped$/),
  ]);
});

describe('cancelling', () => {
  const aborted = (reason) => AbortSignal.abort(reason);

  test('is no failure of a step, nor of those above it', async () => {
    const { manager, screen } = withSteps();
    let inner = null;
    const wait = (own) => {
      inner = own;
      return sleep(9000, null, { signal: aborted() });
    };
    await expect(manager.step('a', () => step('b', wait))).rejects.toMatchObject({ name: 'AbortError' });
    await manager.step('c', () => step('d', wait).catch(() => {}));
    expect(visible(screen)).toEqual(['■ a 0.0s cancelled', '  ■ b 0.0s cancelled', '✓ c 0.0s', '  ■ d 0.0s cancelled']);
    expect(inner.snapshot()).toMatchObject({ state: 'failed', isCancelled: true });
  });

  test.each([undefined, 'SIGINT', new Error('by the user')])('a map, with the reason %s', async (reason) => {
    const { manager, screen } = withSteps();
    const controller = new AbortController();
    const task = (item, { signal }) =>
      step(`item ${item}`, async () => {
        if (item === 2) controller.abort(reason);
        await null;
        signal.throwIfAborted();
      });
    const options = { desc: 'Get', unit: 'files', concurrency: 1, signal: controller.signal };
    const thrown = await manager.step('All', () => trackMap([0, 1, 2, 3], task, options)).catch((error) => error);
    await new Promise(setImmediate);
    expect(thrown).toBe(controller.signal.reason);
    expect(visible(screen)).toEqual(['■ All 0.0s cancelled', '  ■ Get 2/4 files 0.0s cancelled']);
  });

  test('by a timeout is a failure', async () => {
    const { manager, screen } = withSteps({ columns: 100 });
    const signal = aborted(new DOMException('too slow', 'TimeoutError'));
    await manager.step('a', () => sleep(9000, null, { signal })).catch(() => {});
    await trackMap([1], () => {}, { parent: manager, desc: 'b', format: 'modern', signal }).catch(() => {});
    expect(visible(screen)).toEqual(['✗ a 0.0s The operation was aborted: too slow', '✗ b 0/1 0.0s too slow']);
  });
});
