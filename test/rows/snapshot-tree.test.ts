import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { textTable } from '../../src/format/text-table.js';
import { Manager } from '../../src/index.js';
import { SnapshotTree } from '../../src/rows/snapshot-tree.js';
import { ROOT } from '../support/programs.js';
import { eventually } from '../support/wait.js';

/** A tree that follows a manager through JSON. */
function follow({ maxClosed = 100, maxRows = 100 } = {}) {
  const clock = { now: 0 };
  const manager = new Manager({ mode: 'off', clock: () => clock.now });
  const tree = new SnapshotTree(maxClosed);
  const { flush } = manager.subscribe((counters) => tree.update(JSON.parse(JSON.stringify(counters))));
  const lines = () => {
    flush();
    return textTable(tree, { maxRows, fits: () => true }).split('\n');
  };
  const heads = () => lines().map((line) => line.replace(/(?<=\S) {2}.*/, ''));
  return { clock, manager, tree, lines, heads };
}

test('figures stand in columns, and rows without a bar are free of them', () => {
  const { clock, manager, lines } = follow();
  const job = manager.counter({ desc: 'Job', total: 2048, unit: 'bytes' });
  const part = job.counter({ desc: 'Part', total: 4, postfix: { loss: 0.25 } });
  const scan = manager.counter({ desc: 'Scan', unit: 'files' });
  manager.counter({ desc: 'Later', pending: true });
  clock.now = 2000;
  job.update(1024);
  part.update(1);
  scan.update(3000);
  scan.close();
  expect(lines()).toEqual([
    '• Job     █████░░░░░  50%  1.0/2.0 KiB  512 B/s  2s left',
    '  • Part  ██░░░░░░░░  25%          1/4   30/min  6s left  loss=0.25',
    '✓ Scan    3,000 files  1,500/s  2.0s',
    '○ Later   pending',
  ]);
});

test('steps and failures stay, with what they were inside; loops go', () => {
  const { manager, heads } = follow();
  manager.step('Deploy', (deploy) => {
    deploy.step('Build', (build) => build.counter({ desc: 'Loop' }).close());
    const outer = deploy.counter({ desc: 'Outer' });
    outer.counter({ desc: 'Deep' }).fail('no');
    outer.close();
    deploy.counter({ desc: 'Kept', leave: true }).close();
    deploy.counter({ desc: 'Hushed', leave: false }).fail('no');
  });
  manager.counter({ desc: 'Gone', leave: false }).close();
  expect(heads()).toEqual(['! Deploy', '  ✓ Build', '  ! Outer', '    ✗ Deep', '  ✓ Kept']);
});

test('delayMs holds back a row and its children', () => {
  const { clock, manager, heads } = follow();
  manager.counter({ desc: 'Slow', delayMs: 500 }).counter({ desc: 'Child' });
  const quick = manager.counter({ desc: 'Quick', delayMs: 500 });
  quick.step('Inside', () => {});
  quick.close();
  expect(heads()).toEqual(['']);
  clock.now = 500;
  expect(heads()).toEqual(['• Slow', '  • Child']);
});

test('the oldest finished rows are counted, once, even if a sender repeats them', () => {
  const { manager, tree, heads } = follow({ maxClosed: 2 });
  const counters = ['Bad', 'A', 'B', 'C'].map((desc) => manager.counter({ desc }));
  counters[0].fail('no');
  for (const counter of counters) counter.close();
  expect(heads()).toEqual(['✗ Bad', '✓ C', '2 more finished']);
  tree.update(counters.map((counter) => counter.snapshot()));
  expect(heads()).toEqual(['✗ Bad', '✓ C', '2 more finished']);
});

test('an open counter whose end was missed loses its row', () => {
  const manager = new Manager({ mode: 'off' });
  const [a, b] = ['A', 'B'].map((desc) => manager.counter({ desc }).snapshot());
  const tree = new SnapshotTree(9);
  tree.update([a, b]);
  tree.update([b]);
  expect(tree.rows()).toEqual([{ snapshot: b, depth: 0 }]);
});

test('short of room, failures and running rows come first, under their parents', () => {
  const { manager, heads } = follow({ maxRows: 4 });
  const job = manager.counter({ desc: 'Job' });
  for (const desc of ['A', 'B']) job.step({ desc, leave: true }, () => {});
  job.counter({ desc: 'Bad' }).fail('no');
  for (const desc of ['C', 'D', 'E']) job.counter({ desc });
  expect(heads()).toEqual(['• Job', '  ✗ Bad', '  • C', '  • D', '1 more unfinished, 2 more finished']);
});

test.each([{ maxRows: 3 }, { maxClosed: 3 }])('with %o, successes crowd out no warning or cancellation', (limit) => {
  const { manager, heads } = follow(limit);
  manager.counter({ desc: 'Migrate' }).warn('3 rows dropped');
  manager.counter({ desc: 'Upload' }).fail(AbortSignal.abort().reason);
  for (const desc of 'ABCD') manager.counter({ desc }).close();
  expect(heads()).toEqual(['! Migrate', '■ Upload', '✓ D', '3 more finished']);
});

test('failures that are only counted stay with their row, or else go to the last line', () => {
  const job = (manager) => {
    manager.step('Import', (row) => {
      for (let n = 0; n < 25; n++) row.counter({ desc: `f${n}` }).fail('no');
    });
    manager.step('Publish', () => {});
  };
  const [roomy, cramped] = [follow(), follow({ maxRows: 0 })];
  for (const { manager } of [roomy, cramped]) job(manager);
  expect(roomy.heads().slice(-3)).toEqual(['  ✗ f19', '  and 5 more failed', '✓ Publish']);
  expect(cramped.lines()).toEqual(['2 more finished, 25 more failed']);
});

test('labels are cut no further than keeps them apart, and to a length whatever their width', () => {
  const { manager, heads } = follow();
  const [eu, us] = ['eu', 'us'].map((region) => `Deploy service to ${region}-west-1 production cluster`);
  manager.counter({ desc: eu });
  expect(heads()).toEqual(['• Deploy service …oduction cluster']);
  for (const desc of [us, `a${'\u0301'.repeat(3000)}`]) manager.counter({ desc });
  expect(heads()).toEqual([`• ${eu}`, `• ${us}`, `• a${'\u0301'.repeat(254)}…`]);
});

test('a worker’s counters are in the tree', async () => {
  const { manager, heads } = follow();
  const port = manager.counter({ desc: 'Pool' }).createPort();
  const source = `require(${JSON.stringify(`${ROOT}dist/worker.cjs`)})
    .connect(require('node:worker_threads').workerData).counter({ desc: 'Task' }).fail('no')`;
  new Worker(source, { eval: true, workerData: port, transferList: [port] });
  await eventually(() => expect(heads()).toEqual(['• Pool', '  ✗ Task']));
});
