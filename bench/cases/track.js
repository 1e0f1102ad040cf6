import { range, track } from 'footlights';
import { nanosecondsEach, report, require, size, variant } from './support.js';

const LENGTH = Math.min(size, 1e6);
const items = Array.from({ length: LENGTH }, (_, index) => index & 255);

function sum(iterable) {
  let total = 0;
  for (const item of iterable) total += item;
  return total;
}

function mix() {
  let bits = 0;
  for (const index of range(size)) bits ^= index;
  return bits;
}

async function* generate() {
  for (let index = 0; index < size; index++) yield index & 255;
}

async function sumAsync(iterable) {
  let total = 0;
  for await (const item of iterable) total += item;
  return total;
}

// The array is walked many times over, each with a bar of its own, so that it need not fill the memory.
const passes = (wrap) => () => {
  for (let done = 0; done < size; done += LENGTH) sum(wrap(items));
};

const variants = {
  bare: passes((array) => array),
  footlights: passes((array) => track(array, { leave: false })),
  range: mix,
  'ts-tqdm': passes((array) => require('ts-tqdm').tqdm(array)),
  'bare async': () => sumAsync(generate()),
  async: () => sumAsync(track(generate(), { total: size })),
};

report(await nanosecondsEach(size, variants[variant]));
