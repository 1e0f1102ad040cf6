import { execSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onPty, scratch } from './measure.js';

const CLI = `'${process.execPath}' '${fileURLToPath(new URL('../dist/cli.js', import.meta.url))}'`;
const TQDM = '/usr/bin/python3 -m tqdm';
const GIGABYTE = 1e9;
const made = new Map();

function inputOf(bytes) {
  if (!made.has(bytes)) {
    made.set(bytes, join(scratch, `input-${bytes}`));
    execSync(`seq 200000000 | head -c ${bytes} > '${made.get(bytes)}'`);
  }
  return made.get(bytes);
}

/** Where a command stands, and the most that it may take of pv's time there. */
const PLACES = [
  {
    title: 'pipe to /dev/null',
    line: (command, input) => `cat '${input}' | ${command} > /dev/null`,
    bytes: 1.5,
    lines: 0.6,
  },
  // pv moves bytes between these with splice(2), without copying them. Node has no such call.
  {
    title: 'pipe to pipe',
    line: (command, input) => `cat '${input}' | ${command} | cat > /dev/null`,
    bytes: 2,
    lines: 1,
  },
  {
    title: 'file to pipe',
    line: (command, input) => `${command} < '${input}' | cat > /dev/null`,
    bytes: 2,
    lines: 1,
  },
];

/** Seconds for 1 GB of `seq` output. A `share` below 1 is timed on less, and scaled up. */
function timed(place, name, command, share = 1) {
  const measure = async () => {
    const line = place.line(command, inputOf(GIGABYTE * share));
    return (await onPty('bash', ['-o', 'pipefail', '-c', line])).seconds / share;
  };
  return { name, measure };
}

const works = (command) => spawnSync('sh', ['-c', `${command} --version`]).status === 0;

export function pipeGroups() {
  if (!works('pv')) return [{ key: 'pipe', skipped: 'The pipe benchmark needs pv.' }];
  return PLACES.flatMap((place, index) => {
    const hasTqdm = index === 0 && works(TQDM);
    const group = (counted, rows) => ({ key: 'pipe', title: `1 GB, ${place.title}, ${counted}`, unit: 's', rows });
    return [
      group('bytes', [
        timed(place, 'pv', 'pv'),
        { ...timed(place, 'footlights', `${CLI} --bytes`), ratios: { pv: place.bytes } },
        timed(place, 'dd, which copies and does no more', 'dd bs=65536 2> /dev/null'),
        ...(hasTqdm ? [timed(place, 'tqdm', `${TQDM} --bytes`)] : []),
      ]),
      group('lines', [
        timed(place, 'pv -l', 'pv -l'),
        { ...timed(place, 'footlights', CLI), ratios: { 'pv -l': place.lines } },
        ...(hasTqdm ? [timed(place, 'tqdm (a tenth, scaled)', TQDM, 0.1)] : []),
      ]),
    ];
  });
}
