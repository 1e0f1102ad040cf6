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

/** Seconds for 1 GB of `seq` output between two pipes. A `share` below 1 is timed on less, and scaled up. */
function timed(name, command, share = 1) {
  const measure = async () => {
    const line = `cat '${inputOf(GIGABYTE * share)}' | ${command} | cat > /dev/null`;
    return (await onPty('bash', ['-o', 'pipefail', '-c', line])).seconds / share;
  };
  return { name, measure };
}

const works = (command) => spawnSync('sh', ['-c', `${command} --version`]).status === 0;

export function pipeGroups() {
  if (!works('pv') || !works(TQDM)) return [{ key: 'pipe', skipped: 'The pipe benchmark needs pv and python3-tqdm.' }];
  return [
    {
      key: 'pipe',
      title: 'pipe, 1 GB, lines',
      unit: 's',
      rounds: 3,
      rows: [
        timed('pv -l', 'pv -l'),
        { ...timed('footlights', CLI), ratios: { 'pv -l': 1, 'tqdm (a tenth, scaled)': 0.1 } },
        timed('tqdm (a tenth, scaled)', TQDM, 0.1),
      ],
    },
    {
      key: 'pipe',
      title: 'pipe, 1 GB, bytes',
      unit: 's',
      rows: [
        timed('pv', 'pv'),
        { ...timed('footlights', `${CLI} --bytes`), ratios: { pv: 2, tqdm: 0.1 } },
        timed('tqdm', `${TQDM} --bytes`),
      ],
    },
  ];
}
