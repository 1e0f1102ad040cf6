import { beforeAll, expect, test } from 'vitest';
import { ROOT, run } from '../support/programs.js';

const HERE = `${ROOT}test/integration`;
const CELLS = {
  setUp: `import { Manager, step, track } from 'footlights';
    const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    const block = (ms) => { for (const end = Date.now() + ms; Date.now() < end; ); };`,
  awaiting: `for (const _ of track(Array(10), { desc: 'Awaiting' })) await sleep(80);`,
  blocking: `for (const _ of track(Array(10), { desc: 'Blocking' })) block(150);`,
  blockingStep: `step('Build', () => { block(1000); });`,
  steps: `await step('Deploy', async () => {
      await step('Upload', async () => { for (const _ of track(Array(5), { desc: 'Files' })) await sleep(60); });
      await step('<b>Migrate</b>', async () => { throw new Error('<script>no table'); });
    });`,
  leftOpen: `const manager = new Manager(); const [a, b] = [manager.counter(10, 'A'), manager.counter(10, 'B')];
    a.update(3); b.update(4);`,
  later: `for (const _ of manager.track([1], { desc: 'Later' })); a.update(7); a.close(); b.fail('given up');`,
  notLeft: `for (const _ of track(Array(3), { leave: false })) await sleep(80);`,
  off: `for (const _ of new Manager({ mode: 'off' }).track([1])); for (const _ of track([1], { disable: true }));`,
  hot: `for (const _ of track(Array(20000), { desc: 'Outer' })) for (const _ of track([1, 2]));`,
  many: `for (let n = 0; n < 200; n++) for (const _ of track([1], { desc: 'Loop ' + n }));`,
  // On a busy machine the kernel can still send a cell's last messages after its end.
  rest: 'await sleep(2000);',
};

/** By the name of the cell: its messages, and its outputs as a front end keeps them. */
const cells = {};

beforeAll(async () => {
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1' };
  const command = `/usr/bin/python3 ${HERE}/kernel.py ${HERE}/node_modules/.bin/deno`;
  const { code, stdout, stderr } = await run(command, { env }, JSON.stringify(Object.values(CELLS)));
  expect(code, stderr).toBe(0);
  const byId = new Map();
  for (const [index, messages] of JSON.parse(stdout).entries()) {
    const cell = { messages, outputs: [] };
    cells[Object.keys(CELLS)[index]] = cell;
    for (const { type, data, transient, at } of messages) {
      if (type === 'display_data') cell.outputs.push(byId.set(transient.display_id, []).get(transient.display_id));
      if (type.endsWith('display_data')) {
        byId.get(transient.display_id).push({ text: data['text/plain'], html: data['text/html'], at });
      }
    }
  }
}, 180_000);

const savedIn = (name) => cells[name].outputs.map((states) => states.at(-1).text);
const like = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

test.each(['awaiting', 'blocking'])('a bare %s loop has a live bar, and leaves its final state', (name) => {
  const [states] = cells[name].outputs;
  const underWay = states.filter(({ text }) => / [1-9]\/10/.test(text));
  expect(new Set(underWay.map(({ text }) => text)).size).toBeGreaterThan(2);
  expect(states.at(-1).at - underWay[0].at).toBeGreaterThan(0.3);
  expect(savedIn(name)).toEqual(like(/^✓ \w+ +█{10} +100% +10\/10/));
  expect(states.at(-1).html).toContain('<progress value="1.0000"');
});

test('a step is shown before it blocks', () => {
  const [states] = cells.blockingStep.outputs;
  expect(states[0].text).toBe('• Build');
  expect(states.at(-1).at - states[0].at).toBeGreaterThan(0.5);
  expect(savedIn('blockingStep')).toEqual(like(/^✓ Build +1\.\ds$/));
});

test('a tree of steps is one output, which keeps its failure as text', () => {
  const [states] = cells.steps.outputs;
  expect(states.map(({ text }) => text)).toContainEqual(expect.stringMatching(/\n {4}• Files/));
  expect(savedIn('steps')).toEqual(
    like(/^✗ Deploy.*\n {2}✓ Upload.*\n {2}✗ <b>Migrate<\/b> +\d\.\ds +<script>no table$/),
  );
  expect(states.at(-1).html).not.toMatch(/<b>|<script/);
  expect(cells.steps.messages).toContainEqual(expect.objectContaining({ type: 'error', evalue: '<script>no table' }));
});

test('counters stay in the cell that opened them', () => {
  expect(cells.leftOpen.messages.findLast(({ transient }) => transient?.display_id).data['text/plain']).toMatch(
    /3\/10.*\n.*4\/10/,
  );
  expect(savedIn('leftOpen')).toEqual(like(/^✓ A .*10\/10.*\n✗ B +4\/10 +\d\.\ds +given up$/));
  expect(savedIn('later')).toEqual(like(/^✓ Later[^\n]*$/));
});

test('leave, disable and the off mode hold', () => {
  expect([savedIn('notLeft'), savedIn('off')]).toEqual([[''], []]);
});

test('many short loops do not flood the kernel, and each leaves its final state', () => {
  const [states] = cells.hot.outputs;
  expect(states.length).toBeLessThan(25 + 25 * cells.hot.messages.at(-1).at);
  expect(savedIn('hot')).toEqual(like(/^✓ Outer .*20,000\/20,000[^\n]*$/));
  expect([...savedIn('many'), ...savedIn('rest')]).toEqual(
    like(...Array.from({ length: 200 }, (_, n) => `^✓ Loop ${n} `)),
  );
});

test('nothing but the one error is printed', () => {
  const all = Object.values(cells).flatMap(({ messages }) => messages);
  expect(all.filter(({ type }) => type === 'stream' || type === 'error')).toHaveLength(1);
});
