import { describe, expect, test } from 'vitest';
import { inShell, TERMINALS } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const start = (options = '') => `
import { execSync } from 'node:child_process';
import { Manager } from 'footlights';
let threads = 0;
process.on('worker', () => threads++);
const manager = new Manager({ defaults: { format: '{desc} {n} {elapsed}' }, ${options} });
const spinning = (desc) => manager.counter({ desc, format: '{spinner} {desc} {n} {elapsed}' });
const untilGate = (name) => 'until [ -e gate-' + name + ' ]; do sleep 0.02; done';
`;
const isLinux = process.platform === 'linux';
const rowOf = (shell, desc) => shell.rows.find((row) => row.includes(` ${desc} `)) ?? '';
const clockIn = (text, desc) => Number(new RegExp(`${desc} +\\d+ +00:(\\d\\d)`).exec(text)?.[1]);
const seesClock = (shell, desc, seconds) =>
  eventually(() => expect(clockIn(shell.rows.join('\n'), desc)).toBeGreaterThanOrEqual(seconds));

async function seesTurning(shell, desc) {
  const glyphs = new Set();
  await eventually(() => expect(glyphs.add(rowOf(shell, desc)[0]).size).toBeGreaterThan(3));
}

describe.each(TERMINALS)('while the program is blocked, in %s', (terminal) => {
  test.each(isLinux ? ['region', 'inline'] : ['region'])(
    'spinners turn and clocks run in %s mode, on rows as they were last changed',
    async (mode) => {
      const shell = await inShell(
        `${start(`mode: '${mode}'`)}
        const work = spinning('work');
        await sleep(200);
        console.log('before');
        manager.counter(10, 'files').update(3);
        spinning('more');
        work.update(7);
        process.stdout.write('half ');
        execSync(untilGate('end'));
        console.log('and half');`,
        { terminal },
      );
      await shell.sees(/work +7 .*\nfiles +3 .*\n. more/);
      await seesTurning(shell, 'more');
      await seesClock(shell, 'files', 1);
      shell.open('end');
      expect(await shell.status()).toBe(0);
      expect(shell.output.slice(0, 2)).toEqual(['before', 'half and half']);
      expect([shell.output.length, shell.reserved]).toEqual([5, 0]);
    },
  );

  test('after a rush through work that is done already, the slow step, its loop and their sum are shown', async () => {
    const shell = await inShell(
      `${start()}
      const all = spinning('all');
      await sleep(200);
      for (let i = 0; i < 40; i++) all.step('quick', () => {});
      all.step({ desc: 'slow', sum: true }, (slow) => {
        for (const i of slow.track(Array(100).keys(), { desc: 'files', total: 100 })) if (i === 60) gateSync('end');
      });`,
      { terminal },
    );
    await shell.sees(/slow +60 .*\n +files +60 /);
    shell.open('end');
    expect(await shell.status()).toBe(0);
  });

  test('every line of the program and of its child arrives whole', async () => {
    const shell = await inShell(
      `${start('refreshMs: 40')}
      const work = spinning('work');
      gateSync('go');
      for (let i = 0; i < 60; i++) {
        const bytes = Buffer.from('line é ' + i + '\\n');
        process.stdout.write(bytes.subarray(0, 6));
        block(i % 20 ? 1 : 100);
        process.stdout.write(bytes.subarray(6));
      }
      // The child pauses inside each é, for several frames in all.
      const halves = 'printf "line \\\\303"; sleep 0.02; printf "\\\\251 "';
      execSync('for i in $(seq 60 99); do ' + halves + '; echo $i; done', { stdio: 'inherit' });`,
      { terminal },
    );
    await seesTurning(shell, 'work');
    shell.open('go');
    await shell.status();
    expect(shell.output.slice(0, -1)).toEqual(Array.from({ length: 100 }, (_, index) => `line é ${index}`));
  });

  test('the rows come back in the block after the one with a resize', async () => {
    const shell = await inShell(
      `${start()} const work = spinning('work'); gateSync('next'); work.update(); console.log('kept'); gateSync('end');`,
      { terminal },
    );
    await seesTurning(shell, 'work');
    await shell.resize(90, 22);
    shell.open('next');
    await shell.sees(/kept[\s\S]*work 1/);
    await seesTurning(shell, 'work');
    shell.open('end');
    expect([await shell.status(), shell.reserved]).toEqual([0, 0]);
    expect(shell.output.filter(Boolean)).toEqual(['kept', expect.stringContaining('work 1')]);
  });

  test('the rows follow a resize', async () => {
    const shell = await inShell(`${start()} spinning('work'); console.log('kept'); gateSync('end');`, { terminal });
    await seesTurning(shell, 'work');
    await shell.resize(90, 22);
    await eventually(() => expect(shell.rows[21]).toMatch(/work/));
    await seesTurning(shell, 'work');
    shell.open('end');
    await shell.status();
    expect(shell.output.filter((line) => line !== '')).toEqual(['kept', expect.stringMatching(/work/)]);
    expect(shell.reserved).toBe(0);
  });
});

test('Ctrl-C in a block leaves the row with the time that it had reached', async () => {
  const shell = await inShell(`${start()} spinning('work'); gateSync('never');`);
  await seesClock(shell, 'work', 2);
  shell.type('\x03');
  await shell.sees(/\[130\]/);
  await shell.sees(/work 0 00:.*stopped/);
  expect(clockIn(shell.text, 'work')).toBeGreaterThanOrEqual(1);
  await eventually(() => expect(shell.reserved).toBe(0));
});

test.runIf(isLinux)('after Ctrl-Z nothing is drawn until the job is in the foreground again', async () => {
  const shell = await inShell(
    `${start()} spinning('work'); gateSync('bg'); block(400); console.log('ran on'); gateSync('end');`,
  );
  await seesTurning(shell, 'work');
  shell.type('\x1a');
  await shell.sees(/Stopped/);
  await shell.enter('bg');
  shell.open('bg');
  await shell.sees(/ran on/);
  expect([rowOf(shell, 'work'), shell.reserved]).toEqual(['', 0]);
  await shell.enter('fg');
  await seesTurning(shell, 'work');
  shell.open('end');
  expect([await shell.status(), shell.reserved]).toEqual([0, 0]);
});

test('nothing is drawn during suspend()', async () => {
  const shell = await inShell(
    `${start()} spinning('work'); gateSync('go');
    manager.suspend(() => { block(400); console.log('suspended'); gateSync('resume'); });
    gateSync('end');`,
  );
  await seesTurning(shell, 'work');
  shell.open('go');
  await shell.sees(/suspended/);
  expect([rowOf(shell, 'work'), shell.reserved]).toEqual(['', 0]);
  shell.open('resume');
  await seesTurning(shell, 'work');
});

test('classic rows get a thread only after a long block', async () => {
  const shell = await inShell(
    `${start()}
    const files = manager.counter(10, 'files');
    await sleep(30);
    files.update(3);
    manager.counter(5, 'more').update(2);
    await sleep(0);
    console.log('threads', threads);
    block(1100);
    files.update();
    gateSync('end');`,
  );
  await shell.sees(/threads 0[\s\S]*files +[34] .*\nmore +2/);
  await seesClock(shell, 'files', 2);
});

test.each([true, false])('a change just before a block is shown, with helperThread: %s', async (hasThread) => {
  const shell = await inShell(
    `${start(`helperThread: ${hasThread}`)}
    const files = manager.counter(10, 'files');
    await sleep(30);
    files.update(3);
    spinning('work').update(2);
    gateSync('end');
    await sleep(0);
    console.log('threads', threads);`,
  );
  await shell.sees(/files +3 .*\n. work +2/);
  shell.open('end');
  await shell.sees(hasThread ? /threads 1/ : /threads 0/);
});

test('the thread ends when there have been no rows for a while, and starts again for the next', async () => {
  const shell = await inShell(
    `${start()}
    const ended = new Promise((resolve) => process.once('worker', (thread) => thread.on('exit', resolve)));
    const alive = setInterval(() => {}, 1000);
    spinning('first').close();
    await ended;
    spinning('work');
    gateSync('end');
    clearInterval(alive);`,
  );
  await seesTurning(shell, 'work');
  shell.open('end');
  expect([await shell.status(), shell.reserved]).toEqual([0, 0]);
});

test('as plain lines, a blocked step says once that it began', async () => {
  const shell = await inShell(
    `import { step } from 'footlights';
    step('quick', () => {});
    step('outer', () => { step('inner', () => gateSync('end')); step('next', () => {}); });`,
    { env: { CI: 1 } },
  );
  await shell.sees(/inner/);
  shell.open('end');
  await shell.status();
  const lines = shell.output.map((line) => line.replace(/ +[\d.]+s$/, ''));
  expect(lines).toEqual([
    '• quick',
    '✓ quick',
    '• outer',
    '• outer › inner',
    '✓ outer › inner',
    '• outer › next',
    '✓ outer › next',
    '✓ outer',
  ]);
});
