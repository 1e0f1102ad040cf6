import { compileFunction } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Manager } from '../../src/index.js';
import { project, run } from '../support/programs.js';

let programs = 0;

/** What is learnt of a loop is kept by its place in the source, so each program is compiled under a name of its own. */
function compile(source) {
  return compileFunction(`\n${source}`, ['loop', 'pause'], { filename: `program-${++programs}.js` });
}

async function* later(items) {
  yield* items;
}

/** Runs a program whose `loop(length, owner)` is told its true parent. Gives each loop's true and shown parents. */
async function parentsIn(source, { isLabelled = true } = {}) {
  const manager = new Manager({ mode: 'off' });
  const seen = [];
  const loop = (length, owner, isAsync) => {
    const tracked = manager.track(
      isAsync ? later(Array(length)) : Array(length),
      isLabelled ? { desc: owner ? 'inner' : 'outer' } : {},
    );
    seen.push({ real: owner?.counter.snapshot().id ?? null, shown: tracked.counter.snapshot().parentId });
    return tracked;
  };
  const pause = async (turns) => {
    for (let left = Math.abs(turns); left > 0; left--) await (turns < 0 ? null : new Promise(setImmediate));
  };
  await compile(source)(loop, pause);
  return seen;
}

const wrong = (seen) => seen.filter(({ real, shown }) => shown !== null && shown !== real);
const missed = (seen) => seen.filter(({ real, shown }) => shown !== real);

/** The statements of a function in which each call enters the same loops, though at its own pace. */
const { block } = fc.letrec((tie) => ({
  block: fc.array(tie('statement'), { minLength: 1, maxLength: 3 }),
  statement: fc.oneof(
    { maxDepth: 3 },
    fc.constant({ kind: 'pause' }),
    fc.record({ kind: fc.constant('loop'), body: fc.constant([]) }),
    fc.record({ kind: fc.constantFrom('loop', 'async loop', 'helper'), body: tie('block') }),
  ),
}));

function sourceOf(statements, calls) {
  const helpers = [];
  let names = 0;
  const write = (list, owner) =>
    list
      .map(({ kind, body }) => {
        if (kind === 'pause') return 'await pause(job.pace);';
        const name = `own${++names}`;
        if (kind !== 'helper') {
          const isAsync = kind === 'async loop';
          return `const ${name} = loop(job.length, ${owner}, ${isAsync});\nfor ${isAsync ? 'await' : ''} (const _ of ${name}) {\n${write(body, name)}\n}`;
        }
        helpers.push(`async function ${name}(job, owner) {\n${write(body, 'owner')}\n}`);
        return `await ${name}(job, ${owner});`;
      })
      .join('\n');
  return `async function work(job) {\n${write(statements, 'undefined')}\n}\n${helpers.join('\n')}\nreturn ${calls};`;
}

const job = fc.record({
  start: fc.integer({ min: -4, max: 6 }),
  pace: fc.integer({ min: -2, max: 3 }),
  length: fc.nat(3),
});

test('calls of one function side by side never get each other’s loops', async () => {
  const property = fc.asyncProperty(block, fc.array(job, { minLength: 2, maxLength: 4 }), async (statements, jobs) => {
    const start = 'async (job) => { if (job.start) await pause(job.start); await work(job); }';
    expect(wrong(await parentsIn(sourceOf(statements, `Promise.all(${JSON.stringify(jobs)}.map(${start}))`)))).toEqual(
      [],
    );
  });
  await fc.assert(property, { seed: 26, numRuns: 400 });
});

test('calls one after the other get all their loops', async () => {
  const property = fc.asyncProperty(block, fc.integer({ min: -1, max: 1 }), async (statements, pace) => {
    const call = `work({ pace: ${pace}, length: 2 })`;
    expect(missed(await parentsIn(sourceOf(statements, `${call}.then(() => ${call})`)))).toEqual([]);
  });
  await fc.assert(property, { seed: 26, numRuns: 100 });
});

const walk = (modifier, recur) => `
  ${modifier} function walk(depth, owner) {
    const own = loop(2, owner);
    for (const _ of own) if (depth > 0) { ${recur}; }
  }
  return walk(3);`;

test.each([
  ['recursion', walk('', 'walk(depth - 1, own)')],
  ['recursion that awaits', walk('async', 'await pause(1); await walk(depth - 1, own)')],
  [
    'two different functions side by side',
    `const a = async () => { const own = loop(3); for (const _ of own) { await pause(2); for (const _ of loop(2, own)) await pause(1); } };
     const b = async () => { const own = loop(3); for (const _ of own) { await pause(3); for (const _ of loop(2, own)) await pause(1); } };
     return Promise.all([a(), b()]);`,
  ],
  [
    'an inner loop that only a later run reaches',
    `return (async () => {
       const epochs = loop(3);
       let turns = 0;
       for (const _ of epochs) {
         const batches = loop(2, epochs);
         for (const _ of batches) { await pause(1); if (++turns > 4) for (const _ of loop(1, batches)); }
       }
     })();`,
  ],
  [
    'the same in a synchronous function',
    `const work = (length) => { const own = loop(length); for (const _ of own) for (const _ of loop(1, own)); };
     for (const length of [0, 2]) work(length);`,
  ],
  [
    'loops in a generator, and in the body that reads it',
    `let items;
     function* all() { const pages = loop(2); for (const _ of pages) { items = loop(2, pages); for (const _ of items) yield; } }
     for (const _ of all()) for (const _ of loop(1, items));`,
  ],
  [
    'thousands of short inner loops',
    'const a = loop(500); for (const _ of a) { const b = loop(2, a); for (const _ of b) for (const _ of loop(1, b)); }',
  ],
  [
    'a thousand inner loops at once',
    `const inner = async (owner) => { for (const _ of loop(1, owner)) await pause(1); };
     return (async () => { const own = loop(1); for (const _ of own) await Promise.all(Array(1000).fill(own).map(inner)); })();`,
  ],
])('every parent is found in %s', async (_name, source) => {
  expect(missed(await parentsIn(source))).toEqual([]);
});

const BUSY = `const busy = async (turns) => {
  const own = loop(turns);
  for (const _ of own) { for (let i = 0; i < 200; i++) for (const _ of loop(1, own)); await pause(1); }
};`;

test.each([
  ['recursion that fans out', walk('async', 'await Promise.all([walk(depth - 1, own), walk(depth - 1, own)])')],
  [
    'a call that starts its second loop after another call has started its first',
    `const work = async (start) => { await pause(start); for (const _ of loop(1)) await pause(3); await pause(3); for (const _ of loop(1)); };
     return Promise.all([work(0), work(5)]);`,
  ],
  [
    'two kinds of request to one handler',
    `const read = async () => { await pause(1); for (const _ of loop(1)) await pause(3); };
     const write = async () => { await pause(2); for (const _ of loop(1)); };
     const handle = async (isRead) => {
       if (isRead) await read();
       else await write();
     };
     return Promise.all([true, false].map(handle));`,
  ],
  [
    'a call from elsewhere that leaves out the first loop',
    `const work = async (isCached) => { if (!isCached) for (const _ of loop(1)) await pause(3); for (const _ of loop(1)); };
     return Promise.all([work(false), work(true)]);`,
  ],
  [
    'a loop that starts right after many short inner ones',
    `${BUSY} return Promise.all([busy(2), busy(2), [...loop(1)]]);`,
  ],
  [
    'the same from a callback, with no labels',
    `${BUSY} return Promise.all([busy(5), pause(2).then(() => [...loop(1)])]);`,
    { isLabelled: false },
  ],
])('no parent is wrong in %s', async (_name, source, options) => {
  expect(wrong(await parentsIn(source, options))).toEqual([]);
});

test.each([
  ['', 'a 1\na 1\n'],
  ['Object.freeze(Error);', 'a 1\nb 1\na 1\n'],
])('at the top level of a module, loops nest if the stack can be read: %s', async (before, lines) => {
  const where = project(`
    import { track } from 'footlights';
    const format = '{desc} {n}';
    ${before}
    for (const isSecond of [false, true]) {
      for (const _ of track([1], { desc: 'a', format })) {
        await null;
        if (isSecond) for (const _ of track([1], { desc: 'b', format }));
      }
    }`);
  expect((await run('node main.mjs', where)).stderr).toBe(lines);
});
