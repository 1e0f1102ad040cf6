// Random trees of steps, maps and endings. Each label and each error is unique.
import fc from 'fast-check';
import { currentCounter, step, trackMap } from '../../src/index.js';

const ENDINGS = ['done', 'done', 'throw', 'fail', 'warn', 'skip', 'succeed', 'cancel'];

const shapes = (depth) =>
  fc.record({
    kind: fc.constantFrom('step', 'step', 'map', 'bar'),
    ending: fc.constantFrom(...ENDINGS),
    /** Whether its parent carries on after it throws. */
    isCaught: fc.boolean(),
    isSettling: fc.boolean(),
    hasTaskRows: fc.boolean(),
    unitScale: fc.constantFrom(undefined, 1000),
    children: depth === 0 ? fc.constant([]) : fc.array(shapes(depth - 1), { maxLength: 3 }),
  });

function named(shape, path, names) {
  const name = `n${names.push(0)}x`;
  const children = shape.kind === 'bar' ? [] : shape.children;
  return {
    ...shape,
    name,
    path: [...path, name],
    children: children.map((child) => named(child, [...path, name], names)),
  };
}

/** Small enough that no output has to leave a failed row out. */
export const jobs = fc
  .array(shapes(2), { minLength: 1, maxLength: 3 })
  .map((children) => {
    const names = [];
    return { job: named({ kind: 'step', ending: 'done', children }, [], names), size: names.length };
  })
  .filter(({ size }) => size <= 12)
  .map(({ job }) => job);

/**
 * Runs a job on a test's clock. Returns its failures: for each, the error, the path of the row that it arose in, and
 * the rows that are excused from it, being at or above a `succeed()` or a task that went on to succeed.
 */
export async function runJob(job, { manager, clock }) {
  const failures = [];
  const excuse = (node, path) => {
    for (const failure of failures) if (failure.path.includes(node.name)) failure.excused.push(...path);
  };
  const end = (node, counter) => {
    const error = `${node.ending} of e${node.name.slice(1)}`;
    clock.now += 100;
    if (node.ending === 'cancel') throw new DOMException('aborted', 'AbortError');
    if (node.ending === 'throw' || node.ending === 'fail') failures.push({ error, path: node.path, excused: [] });
    if (node.ending === 'throw') throw new Error(error);
    if (node.ending === 'succeed') excuse(node, node.path);
    counter[node.ending]?.(node.ending === 'fail' ? error : undefined);
  };
  const runChild = (node) => runNode(node).catch((error) => node.isCaught || Promise.reject(error));
  async function runNode(node, parent = currentCounter()) {
    const options = { desc: node.name, parent, unitScale: node.unitScale };
    if (node.kind === 'map') {
      const task = async (child) => {
        await runChild(child);
        excuse(child, node.path);
      };
      const child = node.hasTaskRows ? (item) => ({ desc: `task-${item.name}` }) : undefined;
      return trackMap(node.children, task, { ...options, child, settle: node.isSettling, concurrency: 1 });
    }
    return step({ ...options, total: node.kind === 'bar' ? 5 : null }, async (counter) => {
      if (node.kind === 'bar') counter.update(node.isCaught ? 5 : 2);
      for (const child of node.children) await runChild(child);
      end(node, counter);
    });
  }
  await runNode(job, manager).catch(() => {});
  return failures;
}

const ROW = /^( *)([✓✗!■↓]) (.*?)(?: {2,}(.*))?$/;

/** The finished rows of a list or a log by their paths, each with its mark and its words. */
export function rowsIn(lines) {
  const rows = {};
  const path = [];
  let last = '';
  for (const line of lines.filter((text) => text.trim() !== '' && !text.startsWith('•'))) {
    const [, indent, mark, label, rest = ''] = ROW.exec(line) ?? [];
    if (mark) {
      path.splice(indent.length / 2, path.length, label);
      last = path.join(' › ');
      rows[last] = mark;
    }
    const words = (mark ? rest : line).replace(/[━╸─█░]/g, '');
    rows[last] = `${rows[last]} ${words}`.replace(/\s+/g, ' ').trim();
  }
  return rows;
}
