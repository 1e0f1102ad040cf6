import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inShell, TERMINALS } from '../support/shell.js';
import { eventually } from '../support/wait.js';

// The bar moves all the time, and its number tells the test how many frames have passed.
const START = `
import { writeFileSync } from 'node:fs';
import { Manager } from 'footlights';
const manager = new Manager();
function openBar() {
  const bar = manager.counter({ format: 'bar {n}', finishFormat: 'bar done' });
  const timer = setInterval(() => { bar.update(); bar.refresh(); }, 15);
  return () => { clearInterval(timer); bar.close(); };
}
for (let i = 0; i < 14; i++) console.log('log ' + i);
`;
const LOG = Array.from({ length: 14 }, (_, index) => `log ${index}`);

/** Each defines `neighbour(work)`, which shows "working" until the work is done. Prompts also wait for an answer. */
const NEIGHBOURS = {
  ora: `import ora from 'ora';
    async function neighbour(work) { const spinner = ora('working').start(); await work(); spinner.succeed('worked'); }`,
  listr2: `import { Listr } from 'listr2';
    const neighbour = (task) => new Listr([{ title: 'first', task() {} }, { title: 'working', task }]).run();`,
  "clack's spinner": `import { spinner } from '@clack/prompts';
    async function neighbour(work) { const one = spinner(); one.start('working'); await work(); one.stop('worked'); }`,
  "clack's prompt": `import { select } from '@clack/prompts';
    const options = [{ value: 'one' }, { value: 'two' }];
    const neighbour = (work) => Promise.all([select({ message: 'working?', options }), work()]);`,
  'log-update': `import logUpdate from 'log-update';
    async function neighbour(work) {
      let turn = 0;
      const draw = () => logUpdate('first\\nworking ' + turn++ + '\\nlast');
      const timer = setInterval(draw, 20);
      draw(); await work(); clearInterval(timer); logUpdate('worked'); logUpdate.done();
    }`,
  "inquirer's list": `import { select } from '@inquirer/prompts';
    const neighbour = (work) => Promise.all([select({ message: 'working?', choices: ['one', 'two'] }), work()]);`,
  "inquirer's input": `import { input } from '@inquirer/prompts';
    const neighbour = (work) => Promise.all([input({ message: 'working?' }), work()]);`,
  readline: `import { createInterface } from 'node:readline/promises';
    async function neighbour(work) {
      const lines = createInterface({ input: process.stdin, output: process.stdout });
      await Promise.all([lines.question('working? '), work()]); lines.close();
    }`,
};

// The program stands still while the test looks, so no later redraw can bring back what is missing.
const MEETING = `await gate('look'); writeFileSync('still', ''); gateSync('part');`;
const PARTED = `writeFileSync('parted', ''); await gate('answered');`;
const ARRANGEMENTS = {
  around: `const close = openBar(); await neighbour(async () => { ${MEETING} ${PARTED} }); close();`,
  inside: `await neighbour(async () => { await sleep(1); const close = openBar(); ${MEETING} close(); ${PARTED} });`,
  beside: `let close; await neighbour(async () => { await sleep(1); close = openBar(); ${MEETING} ${PARTED} }); close();`,
};

/** Runs the program to its end, and returns what is left. */
async function meet(source, mode) {
  const shell = await inShell(`${source} console.log('the end');`, { rows: 12, env: { FOOTLIGHTS_MODE: mode } });
  const reaches = (name) => eventually(() => expect(existsSync(join(shell.project.path, name))).toBe(true));
  await shell.sees('working');
  if (mode !== 'off') await shell.sees(/^bar \d\d/m);
  shell.open('look');
  await reaches('still');
  if (mode !== 'off') await shell.sees(/working[\s\S]*\nbar \d+$/);
  shell.open('part');
  await reaches('parted');
  if (shell.text.includes('working?')) shell.type('j\r');
  shell.open('answered');
  await shell.sees('the end');
  expect([await shell.status(), shell.reserved, shell.screen.isSane]).toEqual([0, 0, true]);
  return shell.output;
}

describe.each(Object.entries(NEIGHBOURS))('with %s', (_name, neighbour) => {
  test.each(Object.entries(ARRANGEMENTS))('a bar %s it shares the screen', async (_where, arrangement) => {
    const source = START + neighbour + arrangement;
    const [without, ...outputs] = await Promise.all(['off', 'region', 'inline'].map((mode) => meet(source, mode)));
    expect(without.slice(0, LOG.length)).toEqual(LOG);
    for (const output of outputs) {
      expect(output.filter((line) => line !== 'bar done')).toEqual(without);
      expect(output.filter((line) => line === 'bar done')).toHaveLength(1);
    }
  });
});

describe.each(['region', 'inline'])('in %s mode, a program that reads keys', (mode) => {
  const RAW = `${START} process.stdin.setRawMode(true);`;
  const env = { FOOTLIGHTS_MODE: mode };

  test.each([
    ['its next line', `console.log('next'); gateSync('never');`, ['bar done', 'next']],
    ['a suspension', `manager.suspend(() => gateSync('never'));`, ['bar done']],
    ['its end', '', ['bar done']],
    ['a signal', `process.kill(process.pid, 'SIGINT');`, ['bar done']],
  ])('has the final line in its log by %s', async (_name, rest, left) => {
    const shell = await inShell(`${RAW} const close = openBar(); await gate('close'); close(); ${rest}`, { env });
    await shell.sees(/^bar \d/m);
    shell.open('close');
    await eventually(() => expect([shell.output.filter(Boolean), shell.reserved]).toEqual([[...LOG, ...left], 0]));
  });
});

test.each(['region', 'inline'])('in %s mode, more final lines than fit wait for the end of a block', async (mode) => {
  const source = `${START} import logUpdate from 'log-update';
    logUpdate('first\\nsecond\\nturn');
    for (let i = 0; i < 20; i++) { const close = openBar(); logUpdate('first\\nsecond\\nturn ' + i); close(); }
    gateSync('end'); logUpdate('worked'); logUpdate.done(); gateSync('exit');`;
  const shell = await inShell(source, { env: { FOOTLIGHTS_MODE: mode } });
  await shell.sees(/second\nturn 19\n+(bar done\n){7}bar done$/);
  shell.open('end');
  const left = [...LOG, 'worked', ...Array(20).fill('bar done')];
  await eventually(() => expect([shell.output, shell.reserved]).toEqual([left, 0]));
  // log-update listens for SIGHUP, so closing the terminal would not end a program that is blocked.
  shell.open('exit');
  await shell.status();
});

test('a bar leaves stdin fit for a synchronous read', async () => {
  const shell = await inShell(`${START} const close = openBar(); await sleep(20); console.log('ask');
    const length = (await import('node:fs')).readSync(0, Buffer.alloc(9));
    close(); console.log('read', length);`);
  await shell.sees('ask');
  shell.type('yes\r');
  await shell.sees('read 4');
});

const STILL_BAR = `
import { Manager } from 'footlights';
const openBar = (options) => new Manager(options).counter({ format: 'bar {n}', initial: 3 });
`;

describe.each(TERMINALS)('in %s', (terminal) => {
  test.each([
    ['console.clear()', 'console.clear();'],
    ['readline.clearScreenDown', `(await import('node:readline')).clearScreenDown(process.stdout);`],
    // VTE does not tell where its screen begins once a reset has cleared the history.
    ...(terminal === 'vte' ? [] : [['a reset', `process.stdout.write('\\x1bc');`]]),
  ])('the row is back at once after %s, and leaves no copy', async (_name, erase) => {
    const source = `${STILL_BAR} openBar();
      for (let i = 0; i < 4; i++) { ${erase} console.log('step ' + i); }
      gateSync('never');`;
    const shell = await inShell(source, { terminal });
    await shell.sees('step 3');
    await eventually(() => expect([shell.rows.at(-1), shell.reserved]).toEqual(['bar 3', 1]));
    expect(shell.text.match(/bar 3/g)).toHaveLength(1);
  });
});

describe.each(['region', 'inline'])('in %s mode, a wrapper of write', (mode) => {
  const HOLD = `
    const held = [];
    const originals = [process.stdout, process.stderr].map((stream) => [stream, stream.write]);
    const hold = (text) => held.push(text) > 0;
    for (const [stream] of originals) stream.write = hold;`;
  const OPEN = 'const bar = openBar();';

  test.each([
    ['before', HOLD + OPEN],
    ['after', OPEN + HOLD],
  ])('put on %s the bar neither sees frames nor is taken off', async (_when, both) => {
    const source = `${STILL_BAR}${both}
      console.log('held'); bar.update(); bar.refresh();
      originals[0][1].call(process.stdout, 'passed\\n');
      await gate('end');
      bar.close();
      const isKept = process.stdout.write === hold && process.stderr.write === hold;
      for (const [stream, write] of originals) stream.write = write;
      console.log(JSON.stringify(held), isKept);`;
    const shell = await inShell(source, { env: { FOOTLIGHTS_MODE: mode } });
    await eventually(() => expect(shell.output.filter(Boolean)).toEqual(['passed', 'bar 4']));
    shell.open('end');
    await shell.sees('held');
    expect([await shell.status(), shell.output, shell.reserved]).toEqual([
      0,
      ['passed', 'bar 4', '["held\\n"] true'],
      0,
    ]);
  });
});

test('the streams are left as they were found', async () => {
  const shell = await inShell(`${STILL_BAR}
    const look = () => [process.stdout, process.stderr].flatMap((one) => [one.write, one._write, one._writev]);
    const before = look();
    openBar().close();
    console.log('same', look().every((method, index) => method === before[index]));`);
  await shell.sees('same true');
});

test.each([
  ['an object', `{ isTTY: true, columns: 80, rows: 16, write }`],
  ['a Writable', `Object.assign(new Writable({ write: (text, _, done) => done(void write(text)) }), size)`],
  ['a copy with the descriptor', `{ ...size, fd: 2, write }`],
])("a stream of the user's own gets the frames through write: %s", async (_name, stream) => {
  const shell = await inShell(`${STILL_BAR}
    import { Writable } from 'node:stream';
    const size = { isTTY: true, columns: 80, rows: 16 };
    let written = '';
    const write = (text) => { written += text; };
    const bar = openBar({ stream: ${stream} });
    const isDrawn = written.includes('bar 3');
    bar.close();
    console.log('drawn there', isDrawn);`);
  await shell.sees('drawn there');
  expect([await shell.status(), shell.output]).toEqual([0, ['drawn there true']]);
});
