import { copyFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { project, ROOT, run } from '../support/programs.js';

/** Runs an example beside the real packages. A subscriber prints the states that it goes through. */
async function runExample(name) {
  const where = project({
    watch: `import { getManager } from 'footlights';
    getManager().subscribe((counters) => console.log(JSON.stringify(counters)), { intervalMs: 20 });`,
  });
  for (const dependency of ['arquero', '@tensorflow']) {
    symlinkSync(join(ROOT, 'test/integration/node_modules', dependency), join(where.path, 'node_modules', dependency));
  }
  copyFileSync(join(ROOT, `examples/${name}.js`), join(where.path, 'main.mjs'));
  const { code, stdout, stderr } = await run('node --import ./watch.mjs main.mjs', where);
  expect(code, stderr).toBe(0);
  const lines = stdout.trim().split('\n');
  const states = lines.filter((line) => line.startsWith('[')).map((line) => JSON.parse(line));
  return { states, printed: lines.filter((line) => !line.startsWith('[')), lastRow: stderr.trim().split('\n').at(-1) };
}

test('Arquero: each row is counted once, while the table is derived', async () => {
  const { states, printed, lastRow } = await runExample('arquero');
  expect(printed).toEqual(['410011 takes 448 steps']);
  expect(states.some(([{ percentage }]) => percentage > 0 && percentage < 100)).toBe(true);
  expect(lastRow).toMatch(/^✓ Collatz .*100% +500,000\/500,000 rows/);
});

test('TensorFlow.js: batches run under epochs, with a loss that falls', async () => {
  const { states, printed, lastRow } = await runExample('tensorflow');
  expect(printed).toEqual(['f(10) = 32']);
  const training = states.filter(([, batches]) => batches?.postfix.loss !== undefined);
  expect(training.filter(([epochs, batches]) => batches.parentId !== epochs.id || batches.count > 250)).toEqual([]);
  expect(new Set(training.map(([epochs]) => epochs.count)).size).toBeGreaterThan(2);
  expect(training.at(-1)[1].postfix.loss).toBeLessThan(training[0][1].postfix.loss / 100);
  expect(lastRow).toMatch(/^✓ Epochs .*100% +5\/5 .*loss=/);
});
