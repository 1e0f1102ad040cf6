import { execFileSync, spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatLine } from '../../src/index.js';

// Debian's python3-tqdm installs for this interpreter.
const PYTHON = '/usr/bin/python3';
const hasTqdm = spawnSync(PYTHON, ['-c', 'import tqdm']).status === 0;

const TQDM_LINES = `
import json, sys
from tqdm import tqdm
print(json.dumps([
    tqdm.format_meter(
        s['count'], s['total'], s['elapsedMs'] / 1000, ncols=s['width'], prefix=s['desc'], ascii=s['ascii'],
        unit=s['unit'], unit_scale=s['unitScale'], unit_divisor=s['unitDivisor'], rate=float(s['rate']),
        bar_format=s.get('format'), postfix=s.get('postfix'))
    for s in json.load(sys.stdin.buffer)]))`;

const TEMPLATES = [
  '{l_bar}{bar}{r_bar}',
  '{l_bar}{bar:12}{r_bar}',
  '{l_bar}{bar:6}|{bar:-6b}|end',
  '{desc}: {percentage:6.2f}% {bar:a} {n_fmt} of {total_fmt}',
  '{n:>15,d}/{total:<15,d} {unit} {bar}',
  '{elapsed}+{remaining} {elapsed_s:.2f} {remaining_s:.1f}{postfix}',
  '{unit:-^12} {rate:.4g} {rate:.1e} {rate_fmt} {rate_noinv_fmt} {rate_inv_fmt}',
];

const states = fc
  .record({
    total: fc.constantFrom(null, 1, 3, 64, 100, 999, 1000, 48_213, 1e6, 5e10),
    // We round down from 99.5%, on purpose.
    share: fc.oneof({ weight: 9, arbitrary: fc.integer({ min: 0, max: 994 }).map((n) => n / 1000) }, fc.constant(1)),
    elapsedMs: fc.oneof(fc.integer({ min: 1, max: 120_000 }), fc.integer({ min: 1, max: 2e8 })),
    rate: fc.tuple(fc.integer({ min: 1000, max: 9999 }), fc.integer({ min: -5, max: 4 })).map(([n, e]) => n * 10 ** e),
    // We shorten a row that does not fit in another way, on purpose.
    width: fc.integer({ min: 120, max: 200 }),
    desc: fc.constantFrom('', 'Copy', 'shard 12', '漢字'),
    unit: fc.constantFrom('it', 'rows', 'B'),
    unitScale: fc.boolean(),
    unitDivisor: fc.constantFrom(1000, 1024),
    ascii: fc.constantFrom(false, true, ' -=#'),
    postfix: fc.constantFrom(undefined, 'errors=2'),
    format: fc.option(fc.constantFrom(...TEMPLATES), { freq: 2, nil: undefined }),
  })
  .map(({ share, format, ...state }) => ({
    ...state,
    count: Math.floor(share * (state.total ?? 1e5)),
    // Without a total, tqdm's templates show "None" or throw.
    format: state.total === null ? undefined : format,
  }))
  // We show a time left of more than 30,000 years as unknown.
  .filter(({ total, rate }) => total / rate < 1e12);

test.runIf(hasTqdm)('formatLine gives the line that tqdm gives', () => {
  const samples = fc.sample(states, { seed: 1, numRuns: 2000, unbiased: true });
  const lines = JSON.parse(execFileSync(PYTHON, ['-c', TQDM_LINES], { input: JSON.stringify(samples) }));
  const compared = samples.map((state, index) => ({ state, ours: formatLine(state), tqdm: lines[index] }));
  expect(compared.filter(({ ours, tqdm }) => ours !== tqdm).slice(0, 10)).toEqual([]);
});
