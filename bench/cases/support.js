import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

export const require = createRequire(import.meta.url);

const [resultPath, variantName, sizeText] = process.argv.slice(2);
export const variant = variantName;
export const size = Number(sizeText);

export function report(value) {
  writeFileSync(resultPath, JSON.stringify(value));
}

/** Nanoseconds for each of `count` steps. The clock starts cold: warm-up is part of the cost. */
export async function nanosecondsEach(count, work) {
  const start = performance.now();
  await work();
  return ((performance.now() - start) * 1e6) / count;
}

export function cliProgress() {
  const { MultiBar, Presets } = require('cli-progress');
  return new MultiBar({}, Presets.shades_classic);
}
