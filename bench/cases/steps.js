import { stat } from 'node:fs/promises';
import { range, step, track, trackMap } from 'footlights';
import { nanosecondsEach, report, size, variant } from './support.js';

const repeat = (work) => async () => {
  for (let index = 0; index < size; index++) await work();
};
const awaits = repeat(async () => {});
const stats = repeat(() => stat('.'));
const map = (task) => () => trackMap(range(size), task, { concurrency: 8 });

const variants = {
  await: awaits,
  'await in a step': () => step('Step', awaits),
  'await after a step': awaits,
  stat: stats,
  'stat in a step': () => step('Step', stats),
  map: map(async () => {}),
  'map of stat': map(() => stat('.')),
  step: () => {
    for (let index = 0; index < size; index++) step({ leave: false }, () => {});
  },
  loop: () => {
    for (let index = 0; index < size; index++) for (const _ of track([1], { leave: false }));
  },
  'inner loop': () => {
    for (const _ of range(size)) for (const _ of track([1]));
  },
};

if (variant === 'await after a step') await step('Step', async () => {});
report(await nanosecondsEach(size, variants[variant]));
