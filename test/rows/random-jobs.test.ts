import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inFile, withSteps } from '../support/fakes.js';
import { jobs, rowsIn, runJob } from '../support/jobs.js';

test.each([
  ['a terminal', () => withSteps({ columns: 160, rows: 80 })],
  ['a log', () => inFile()],
])('on %s, every failure is shown once, under its ancestors, and none of those is a success', async (_name, make) => {
  let checked = 0;
  const isTruthful = async (job) => {
    const made = make();
    const failures = await runJob(job, made);
    const rows = Object.entries(rowsIn((made.screen ?? made.file).lines));
    const withoutTasks = (path) => path.replace(/ › task-\w+(?= ›)/g, '');
    for (const { error, path, excused } of failures) {
      const tellers = rows.flatMap(([where, text]) => Array(text.split(error).length - 1).fill(where));
      expect(tellers.map(withoutTasks), error).toEqual([path.join(' › ')]);
      for (const [index, name] of path.entries()) {
        const [, text] = rows.find(([where]) => withoutTasks(where) === path.slice(0, index + 1).join(' › '));
        if (!excused.includes(name)) expect(text, `${name} above ${error}`).not.toMatch(/^✓/);
      }
      checked++;
    }
  };
  await fc.assert(fc.asyncProperty(jobs, isTruthful), { seed: 27, numRuns: 150 });
  expect(checked).toBeGreaterThan(80);
});
