import { describe, expect, test } from 'vitest';
import { RateLimiter } from '../../src/cli/copy/rate-limiter.js';
import { WriteSize } from '../../src/cli/copy/write-size.js';
import { countByteInWords } from '../../src/cli/count/count-byte.js';
import { meterFor } from '../../src/cli/count/meters.js';
import { project, run } from '../support/programs.js';

const pipe = (command, input) => run(command, project(), input);
const untilShown = (pattern) => `until grep -qsE '${pattern}' shown; do sleep 0.02; done`;

describe('--numeric', () => {
  test.each([
    ['--total 3', 'a\nb\n', '66'],
    ['--total 2', 'a\nb\nc\n', '100'],
    ['--total 100', 'a\n'.repeat(29), '29'],
    ['--total 1 --update', '0.1\n'.repeat(10), '100'],
    ['--bytes', 'a'.repeat(2000), '2000'],
    ['--update', '0.1\n0.2\n', '0.3'],
    ['', '', '0'],
  ])('with "%s" it ends in the right number', async (flags, input, last) => {
    const { stdout, stderr } = await pipe(`footlights --numeric --mininterval 60 ${flags}`, input);
    expect([stdout, stderr]).toEqual([input, `${last}\n`]);
  });

  test('each percentage comes once, as it changes', async () => {
    const input = ['^0$', '^25$', '^50$', '^75$'].map((shown) => `${untilShown(shown)}; echo`).join('; ');
    const { stdout } = await pipe(`{ ${input}; } | footlights --numeric --total 4 --null 2> shown; cat shown`);
    expect(stdout).toBe('0\n25\n50\n75\n100\n');
  });
});

test('the count moves as a slow reader takes the data, and never runs further ahead than the pipe holds', async () => {
  const take = 'dd bs=8192 count=1 2> /dev/null';
  const moved = 'until [ "$(tail -1 shown)" != "$before" ]; do sleep 0.02; done';
  const reader = `${untilShown('^[1-9]')}; for i in 1 2 3; do before=$(tail -1 shown); ${take}; ${moved}; done`;
  const { stdout } = await pipe(
    `head -c 1000000 /dev/zero > in; footlights --bytes --total 0 --numeric in 2> shown | { ${reader}; } > out; tail -1 shown`,
  );
  expect(Number(stdout)).toBeLessThanOrEqual(65536 + 3 * 8192);
});

test('writes grow for a quick reader, and shrink when it slows', () => {
  const size = new WriteSize();
  size.record(1e7, 1);
  expect(size.limit).toBeGreaterThanOrEqual(65536);
  size.record(65536, 500);
  expect(size.limit).toBe(4096);
});

test('writes stay small for a reader that is steadily slow', () => {
  const size = new WriteSize();
  const limits = Array.from({ length: 2000 }, () => {
    size.record(4096, 20);
    return size.limit;
  });
  expect(new Set(limits)).toEqual(new Set([4096]));
});

test('--plain_interval sets the time between plain lines', async () => {
  const flags = `--plain_interval 0.3 --bar_format '{elapsed_s} {state}'`;
  const input = `until [ "$(grep -c running shown)" -ge 3 ]; do sleep 0.02; done`;
  const { stdout } = await pipe(`touch shown; { ${input}; } | footlights ${flags} 2> shown; head -3 shown`);
  const third = Number.parseFloat(stdout.split('\n')[2]);
  expect(third).toBeGreaterThanOrEqual(0.89);
  expect(third).toBeLessThan(10);
});

describe('--rate_limit', () => {
  /** When each portion passes, on a clock that only the waits move. */
  function portions(kind, perSecond, text, { delimiter = '\n', now = 0 } = {}) {
    const meter = meterFor({ kind, delimiter: Buffer.from(delimiter), initial: 0 }, countByteInWords, () => {});
    const limiter = new RateLimiter(perSecond, meter, 0);
    const passed = [];
    for (let rest = Buffer.from(text); rest.length > 0; ) {
      const { length, waitMs } = limiter.next(rest, now);
      now += waitMs;
      passed.push([Math.round(now), rest.toString('utf8', 0, length)]);
      rest = rest.subarray(length);
    }
    return passed;
  }

  test.each([
    ['bytes', 2, 'abc', '\n', '500:a 1000:b 1500:c'],
    ['bytes', 200, 'abcde', '\n', '10:ab 20:cd 25:e'],
    ['items', 0.5, 'a\nlong\n', '\n', '2000:a\n 4000:long\n'],
    ['items', 300, '\n\n\n\nb\nc\n', '\n', '10:\n\n\n 20:\nb\nc\n'],
    ['items', 1, 'a-b--c--', '--', '1000:a-b-- 2000:c--'],
    ['update', 10, '5\r20\n', '\n', '500:5\r 2500:20\n'],
    ['update_to', 10, '10\n4\n9\n', '\n', '1000:10\n 1500:4\n9\n'],
  ])('%s at %f a second: %j', (kind, perSecond, text, delimiter, expected) => {
    const passed = portions(kind, perSecond, text, { delimiter });
    expect(passed.map((portion) => portion.join(':')).join(' ')).toBe(expected);
  });

  test('a stall earns no burst', () => {
    const passed = portions('bytes', 1000, 'x'.repeat(1000), { now: 60_000 });
    expect(passed.at(-1)[0]).toBeGreaterThan(60_900);
  });

  test('the command holds to it, with a suffix, and changes no data', async () => {
    const input = 'line\n'.repeat(1000);
    const { stdout, stderr } = await pipe(`footlights --rate_limit 1k --bar_format '{elapsed_s}'`, input);
    expect(stdout).toBe(input);
    expect(Number(stderr)).toBeGreaterThan(0.7);
  });
});
