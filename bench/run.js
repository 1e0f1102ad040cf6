// Usage: npm run bench [-- group...]. The groups are update, track, start, bundle, frame, logging, steps, memory, child, idle, tree and pipe.
import { cpus } from 'node:os';
import { hasReleases } from '../scripts/release.js';
import { bundleSize, PROGRAMS } from './bundle.js';
import { medians, releasedCases, runCase } from './measure.js';
import { pipeGroups } from './pipe.js';

/** `ratios` gives the most that a row may cost against another row, and `limit` the most in its own unit. */
const row = (name, file, variant, size, targets) => ({ name, measure: () => runCase(file, variant, size), ...targets });

const RELEASE = '0.2.0';
const RELEASED = `version ${RELEASE}`;
const released = (file, variant, size, name = RELEASED) =>
  hasReleases ? [{ name, measure: () => runCase(file, variant, size, releasedCases(RELEASE)) }] : [];
const againstRelease = (most) => (hasReleases ? { [RELEASED]: most } : {});

const GROUPS = [
  {
    key: 'update',
    title: 'update() in a hot loop',
    unit: 'ns',
    rounds: 11,
    rows: [
      row('bare', 'update', 'bare', 3e8),
      row('footlights', 'update', 'footlights', 3e8, { ratios: { bare: 3, ...againstRelease(1) } }),
      ...released('update', 'footlights', 3e8),
      row('footlights, with no amount', 'update', 'no amount', 3e8, { ratios: { bare: 3 } }),
      row('footlights, a cold 100,000', 'update', 'footlights', 1e5),
      row('bare, past 2^31', 'update', 'bare', 3e9),
      row('footlights, past 2^31', 'update', 'footlights', 3e9, { ratios: { 'bare, past 2^31': 3 } }),
      row('bare, in batches', 'update', 'bare, batches', 3e8),
      row('footlights, in batches', 'update', 'batches', 3e8, { ratios: { 'bare, in batches': 3 } }),
      row('bare, fractional', 'update', 'bare, fractional', 3e8),
      row('footlights, fractional', 'update', 'fractional', 3e8, { ratios: { 'bare, fractional': 3 } }),
      row('bare, four objects', 'update', 'bare, four objects', 3e8),
      row('footlights, four kinds at one call site', 'update', 'four kinds', 3e8, {
        ratios: { 'bare, four objects': 3 },
      }),
      row('footlights, no helper thread', 'update', 'no helper thread', 5e7),
      row('footlights, in a worker', 'update', 'worker', 1e8, { limit: 10 }),
      row('footlights, in a child process', 'update', 'child', 3e8, { ratios: { 'footlights, in a worker': 1 } }),
      ...released('update', 'worker', 1e8, `${RELEASED}, in a worker`),
      row('progress', 'update', 'progress', 5e6),
      row('cli-progress', 'update', 'cli-progress', 5e6),
    ],
  },
  {
    key: 'track',
    title: 'for...of over an array',
    unit: 'ns',
    rounds: 11,
    rows: [
      row('bare', 'track', 'bare', 2e8),
      row('footlights', 'track', 'footlights', 2e8, { ratios: { bare: 2.5, ...againstRelease(1) } }),
      ...released('track', 'footlights', 2e8),
      row('footlights, a cold million', 'track', 'footlights', 1e6),
      row('footlights, ten times as many', 'track', 'footlights', 2e9, { ratios: { bare: 2.5 } }),
      row('footlights, a range', 'track', 'range', 2e8),
      row('footlights, in a worker', 'update', 'worker, array', 1e8),
      row('ts-tqdm', 'track', 'ts-tqdm', 5e4),
    ],
  },
  {
    key: 'track',
    title: 'for await over a generator',
    unit: 'ns',
    rows: [
      row('bare', 'track', 'bare async', 1e7),
      row('footlights', 'track', 'async', 1e7, { ratios: { bare: 1.5 } }),
    ],
  },
  {
    key: 'start',
    title: 'import, one counter, first frame, stop',
    unit: 'ms',
    rounds: 31,
    rows: [
      row('footlights', 'start', 'footlights', 0, { ratios: againstRelease(0.9) }),
      ...released('start', 'footlights', 0),
      row('footlights, no helper process', 'start', 'no helper', 0),
      row('footlights, no folder to share in', 'start', 'no folder', 0),
      row('footlights, a step', 'start', 'step', 0),
      row('cli-progress', 'start', 'cli-progress', 0),
      row('progress', 'start', 'progress', 0),
      row('ora', 'start', 'ora', 0),
      row('listr2', 'start', 'listr2', 0),
    ],
  },
  {
    key: 'bundle',
    title: 'a program with one loop or spinner, bundled and minified',
    unit: 'kB',
    rounds: 1,
    rows: [
      { name: 'footlights', measure: () => bundleSize(PROGRAMS.footlights), limit: 150 },
      ...(hasReleases
        ? [{ name: RELEASED, measure: () => bundleSize(PROGRAMS.footlights, releasedCases(RELEASE)) }]
        : []),
      ...['ora', 'listr2'].map((name) => ({ name, measure: () => bundleSize(PROGRAMS[name]) })),
    ],
  },
  {
    key: 'frame',
    title: 'one frame',
    unit: 'ms',
    rows: [
      row('20 bars', 'many', 'frame', 20, { limit: 0.3 }),
      ...released('many', 'frame', 20),
      row('20 bars, over 8,500 frames', 'many', 'warm frame', 20),
      row('20 bars, modern', 'many', 'modern frame', 20, { limit: 0.3 }),
      row('20 bars, cli-progress', 'many', 'cli-progress frame', 20),
      row('100 counters', 'many', 'frame', 100),
      row('10,000 counters', 'many', 'frame', 1e4, { ratios: { '100 counters': 2 } }),
      row('100,000 counters', 'many', 'frame', 1e5, { ratios: { '100 counters': 2 } }),
    ],
  },
  {
    key: 'frame',
    title: 'output of 20 moving bars',
    unit: 'B/s',
    rounds: 3,
    rows: [
      row('footlights', 'many', 'bytes', 20, { ratios: { 'cli-progress': 1 } }),
      row('cli-progress', 'many', 'cli-progress bytes', 20),
    ],
  },
  {
    key: 'logging',
    title: 'console.log under a bar, 100,000 times',
    unit: 'ns',
    rounds: 11,
    rows: [
      row('bare', 'logging', 'bare', 1e5),
      row('footlights', 'logging', 'region', 1e5, { ratios: { bare: 1.1 } }),
      row('footlights, inline', 'logging', 'inline', 1e5, { ratios: { bare: 1.1 } }),
      row('bare, in colour', 'logging', 'bare, colour', 1e5),
      row('footlights, in colour', 'logging', 'region, colour', 1e5, { ratios: { 'bare, in colour': 1.1 } }),
    ],
  },
  {
    key: 'steps',
    title: 'the context of steps',
    unit: 'ns',
    rows: [
      row('await, bare', 'steps', 'await', 3e6),
      row('await, in a step', 'steps', 'await in a step', 3e6),
      row('await, after a step', 'steps', 'await after a step', 3e6),
      row('fs.stat, bare', 'steps', 'stat', 5e4),
      row('fs.stat, in a step', 'steps', 'stat in a step', 5e4),
      row('trackMap, empty task', 'steps', 'map', 2e5),
      row('trackMap, fs.stat', 'steps', 'map of stat', 5e4),
      row('a step that is cleared', 'steps', 'step', 5e4),
      row('a loop of one item', 'steps', 'loop', 5e4),
      row('the same, inside another', 'steps', 'inner loop', 2e5),
    ],
  },
  {
    key: 'memory',
    title: 'memory of a live counter',
    unit: 'B',
    rounds: 1,
    rows: [1e4, 1e5].map((size) => row(`of ${size.toLocaleString('en')}`, 'many', 'memory', size, { limit: 1000 })),
  },
  {
    key: 'child',
    title: 'open and close a child',
    unit: 'µs',
    rows: [
      row('100,000 times', 'many', 'child', 1e5, { limit: 5, ratios: againstRelease(1.1) }),
      ...released('many', 'child', 1e5),
      row('a million times', 'many', 'child', 1e6, { limit: 5 }),
    ],
  },
  {
    key: 'idle',
    title: 'idle, share of a core',
    unit: '%',
    rounds: 3,
    rows: [
      ...[2, 20].map((size) => row(`${size} bars, 20 s`, 'many', 'idle', size, { limit: 1 })),
      row('20 bars, 20 s after the first 90', 'many', 'idle, later', 20, { limit: 1 }),
      ...(process.platform === 'linux' ? [row('20 bars, the helper process', 'many', 'idle, helper', 20)] : []),
      row('20 spinners, 20 s', 'many', 'spinning', 20, { limit: 3 }),
      row('20 spinners, blocked for 20 s', 'many', 'spinning, blocked', 20, { limit: 3 }),
    ],
  },
  {
    key: 'tree',
    title: '64 processes with 10 busy rows each',
    unit: '',
    rounds: 3,
    rows: [
      row('the reader, % of a core', 'tree', 'load', 64, { limit: 15 }),
      row('age of a count, ms, 99th percentile', 'tree', 'age', 64, { limit: 200 }),
    ],
  },
  ...pipeGroups(),
];

const short = (value) => Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 4 });
const verdict = (value, most) => `target ${most}, ${value <= most ? 'met' : 'MISSED'}`;

const keys = process.argv.slice(2);
const unknown = keys.find((key) => !GROUPS.some((group) => group.key === key));
if (unknown) throw new Error(`There is no group "${unknown}".`);
console.log(`Node ${process.version}, ${process.platform}, ${cpus().length} x ${cpus()[0].model}`);

for (const { key, title, unit, rows, rounds = 5, skipped } of GROUPS) {
  if (keys.length > 0 && !keys.includes(key)) continue;
  console.log(`\n${skipped ?? `${title} (median of ${rounds})`}`);
  if (skipped) continue;
  const values = await medians(rows, rounds);
  for (const [index, { name, ratios = {}, limit }] of rows.entries()) {
    const notes = Object.entries(ratios).map(([other, most]) => {
      const ratio = values[index] / values[rows.findIndex((each) => each.name === other)];
      return `${short(ratio)}x ${other}: ${verdict(ratio, most)}`;
    });
    if (limit) notes.push(verdict(values[index], limit));
    console.log(
      `  ${name.padEnd(42)}${short(values[index]).padStart(8)} ${unit.padEnd(4)} ${notes.join('; ')}`.trimEnd(),
    );
  }
}
