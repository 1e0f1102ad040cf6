// Children that have the terminal. Their output cannot be watched, so frames keep out of their way.
import { describe, expect, test } from 'vitest';
import { inShell } from '../support/shell.js';
import { isInstalled } from '../support/tools.js';
import { eventually } from '../support/wait.js';

const START = `
import { execSync, fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { getManager, step } from 'footlights';
const until = (name) => 'until [ -e gate-' + name + ' ]; do sleep 0.02; done;';
const sync = (script, stdio = 'inherit') => execSync(script, { stdio });
const async = (script, stdio = 'inherit') => once(spawn(script, { shell: true, stdio }), 'close');
// Each pause lasts for several frames.
const SPLIT = String.raw\`for i in 1 2 3; do printf 'caf\\303'; sleep 0.25; printf '\\251\\033[3'; sleep 0.25; echo 9m; done;\`;
const EDITOR = String.raw\`printf '\\033[?1049h\\033[r\\033[2J\\033[999Hlast row\\033[H'; sleep 1.2; echo editing;\`;
const LEAVE = String.raw\`printf '\\033[?1049l'\`;
`;
// Takes /proc away from the program, and from the threads that it starts.
const WITHOUT_PROC = `
import threads from 'node:worker_threads';
const hideProc = () => {
  const fs = process.getBuiltinModule('node:fs');
  for (const name of ['openSync', 'readdirSync', 'readFileSync', 'statSync']) {
    const real = fs[name];
    fs[name] = (path, ...rest) => real(String(path).startsWith('/proc') ? '/no-proc' : path, ...rest);
  }
};
hideProc();
threads.Worker = class extends threads.Worker {
  constructor(script, options) { super('(' + hideProc + ')();' + script, options); }
};
`;
const isLinux = process.platform === 'linux';
const hasLess = isInstalled('less');
const SYSTEMS = [
  ['with /proc', ''],
  ['without /proc', WITHOUT_PROC],
].slice(isLinux ? 0 : 1);

const rowOf = (shell) => shell.rows.find((row) => row.includes(' work')) ?? '';
const inStep = (body, prelude = '', options = {}) =>
  inShell(`${prelude}${START} await step('work', async (work) => { await gate('go'); ${body} });`, options);

async function seesTurning(shell) {
  const glyphs = new Set();
  await eventually(() => expect(glyphs.add(rowOf(shell)[0]).size).toBeGreaterThan(4));
}

async function started(...args) {
  const shell = await inStep(...args);
  await seesTurning(shell);
  shell.open('go');
  return shell;
}

describe.each(SYSTEMS)('%s', (_name, prelude) => {
  describe.each(['sync', 'async'])('and a child that is %s', (how) => {
    test('its characters and colour codes stay whole, and the spinner is a still mark until it has gone', async () => {
      const shell = await started(`await ${how}(SPLIT + until('exit')); gateSync('end');`, prelude);
      await shell.sees(/(caf.*\n){3}/);
      expect(rowOf(shell)).toBe('• work');
      shell.open('exit');
      await seesTurning(shell);
      expect(rowOf(shell)).toMatch(/work +\d+s/);
      shell.open('end');
      await shell.status();
      expect(shell.output).toEqual(['café', 'café', 'café', expect.stringMatching(/^✓ work/)]);
    });

    test('a full screen is its own whatever its name, and the rows are mended after it', async () => {
      const shell = await started(`await ${how}(EDITOR + until('exit') + LEAVE); await gate('end');`, prelude);
      await shell.sees(/editing/);
      expect([shell.rows.filter(Boolean), shell.reserved]).toEqual([['editing', 'last row'], 0]);
      shell.open('exit');
      await seesTurning(shell);
      expect(shell.reserved).toBe(1);
    });

    test('inline rows come down for it', async () => {
      const script = `'for i in 1 2 3; do echo $i; sleep 0.15; done;' + until('exit')`;
      const env = { FOOTLIGHTS_MODE: 'inline' };
      const shell = await started(`await ${how}(${script}); await gate('end');`, prelude, { env });
      await shell.sees(/^3/m);
      expect(shell.output).toEqual(['1', '2', '3']);
      shell.open('exit');
      await seesTurning(shell);
    });

    test.each(["'pipe'", "'ignore'", "['ignore', 'pipe', 'inherit']"])('stdio %s stops nothing', async (stdio) => {
      const shell = await started(`console.log('starting'); await ${how}(until('exit'), ${stdio});`, prelude);
      await shell.sees(/starting/);
      await seesTurning(shell);
      shell.open('exit');
      expect(await shell.status()).toBe(0);
    });
  });

  test('news is shown while a child has the terminal', async () => {
    const body = `const child = async(until('exit')); await gate('count'); work.update(7); await gate('label'); work.desc = 'work on'; await child;`;
    const shell = await started(body, prelude);
    await shell.sees(/• work$/);
    shell.open('count');
    await shell.sees(/• work +7\b/);
    shell.open('label');
    await shell.sees(/• work on +7\b/);
    shell.open('exit');
  });

  test('an attached child stops nothing', async () => {
    const shell = await inShell({
      main: `${prelude}${START} await step('work', () => { const child = fork('child.mjs'); getManager().attach(child); return once(child, 'exit'); });`,
      child: `console.log('forked'); await gate('exit'); process.exit();`,
    });
    await shell.sees(/forked/);
    await seesTurning(shell);
    shell.open('exit');
  });
});

describe.runIf(isLinux).each(['sync', 'async'])('a descendant that Node does not tell of, under a %s child', (how) => {
  test('is found by its opening /dev/tty', async () => {
    const script = `'exec 3> /dev/tty;' + until('print') + '{ ' + SPLIT + ' } >&3'`;
    const shell = await started(`await ${how}(${script}, 'pipe');`);
    await shell.sees(/• work$/);
    shell.open('print');
    await shell.status();
    expect(shell.output.slice(0, -1)).toEqual(['café', 'café', 'café']);
  });

  test('takes inline rows down, and its lines stay', async () => {
    const script = `'exec 3> /dev/tty; for i in 1 2 3; do echo line $i >&3; sleep 0.3; done;' + until('exit')`;
    const shell = await started(`await ${how}(${script}, 'pipe');`, '', { env: { FOOTLIGHTS_MODE: 'inline' } });
    await shell.sees(/line 3/);
    shell.open('exit');
    await shell.status();
    expect(shell.output.join('\n').match(/line \d/g)).toEqual(['line 1', 'line 2', 'line 3']);
  });

  test.runIf(hasLess).each(['less', 'less -FRX'])(
    'as the pager %s gets the whole screen, and the rows are back after it',
    async (pager) => {
      const shell = await started(`await ${how}('seq 100 | ${pager}'); await gate('end');`, '', { rows: 10 });
      const page = (first) => [...Array.from({ length: 9 }, (_, index) => String(first + index)), ':'];
      await shell.sees(/^9\n:/m);
      await eventually(() => expect(shell.reserved).toBe(0));
      shell.type(' ');
      await eventually(() => expect(shell.rows).toEqual(page(10)));
      shell.type('q');
      await seesTurning(shell);
      expect(shell.reserved).toBe(1);
      shell.open('end');
    },
  );

  test.runIf(hasLess)('as a pager that waits for a short text, prints all of it', async () => {
    const shell = await started(`await ${how}('{ echo 1;' + until('rest') + 'echo 2; } | less -FRX');`);
    await eventually(() => expect(shell.reserved).toBe(0));
    shell.open('rest');
    await shell.status();
    expect(shell.output).toEqual(['1', '2', expect.stringMatching(/^✓ work/)]);
  });

  test('is found by its stdout, and is not painted over once it has written', async () => {
    const script = `'(echo > written; exec >&2; sleep 0.3;' + EDITOR + until('exit') + LEAVE + '); true'`;
    const shell = await started(`await ${how}(${script}, ['ignore', 'pipe', 'inherit']);`);
    await shell.sees(/editing/);
    expect(shell.rows.filter(Boolean)).toEqual(['editing', 'last row']);
    shell.open('exit');
  });
});

test('Ctrl-C while a child has the terminal leaves the row with the time that it had reached', async () => {
  const shell = await started(`sync('sleep 3; echo late;' + until('never'));`);
  await shell.sees(/late/);
  shell.type('\x03');
  await shell.sees(/■ work +([2-9]|\d\d)[\d.]*s +stopped/);
});

test('children run as they do without bars, and nothing is left wrapped', async () => {
  const source = `${START} import { spawnSync } from 'node:child_process';
    const before = process.binding('spawn_sync').spawn;
    await step({ desc: 'work', leave: false }, async () => {
      console.log(spawnSync('sh', ['-c', 'exit 4'], { stdio: 'inherit' }).status, spawnSync('no-such-program').error.code);
      console.log((await once(spawn('no-such-program', { stdio: 'inherit' }), 'error'))[0].code);
      await gate('end');
    });
    console.log(before === process.binding('spawn_sync').spawn);`;
  const shell = await inShell(source);
  await shell.sees(/^ENOENT/m);
  await seesTurning(shell);
  shell.open('end');
  await shell.status();
  expect(shell.output).toEqual(['4 ENOENT', 'ENOENT', 'true']);
});

test('--pending-deprecation prints no warning', async () => {
  const command = 'node --pending-deprecation main.mjs';
  const shell = await inShell(`${START} step('work', () => sync('true'));`, { command });
  await shell.status();
  expect(shell.output).toEqual([expect.stringMatching(/^✓ work/)]);
});
