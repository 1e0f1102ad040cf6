import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test, vi } from 'vitest';
import { getManager, Manager } from '../../src/index.js';
import { catchWarnings, inFile, onScreen } from '../support/fakes.js';
import { project, run } from '../support/programs.js';
import { eventually } from '../support/wait.js';

describe('when the stream is no terminal', () => {
  test('each running counter gets a line every ten seconds, and a final one if it is left', () => {
    const { manager, file, clock } = inFile({ defaults: { color: 'red' } });
    const outer = manager.counter({ total: 25, desc: '\x1b[1mouter' });
    outer.counter({ desc: 'brief' }).close();
    for (let second = 1; second <= 25; second++) {
      clock.now += 1000;
      outer.update();
    }
    outer.close();
    expect(file.text).toBe(
      'outer:  40%|████      | 10/25 [00:10<00:15,  1.00it/s]\n' +
        'outer:  80%|████████  | 20/25 [00:20<00:05,  1.00it/s]\n' +
        'outer: 100%|██████████| 25/25 [00:25<00:00,  1.00it/s]\n',
    );
  });

  test('a status row is written when its text changes, at most once a second', () => {
    const { manager, file, clock } = inFile();
    const status = manager.status('one');
    status.text = 'skipped';
    clock.now = 1000;
    status.text = 'two';
    status.close();
    expect(file.lines).toEqual(['one', 'two']);
  });

  test('asking for a region still gives plain lines', () => {
    const { manager, file } = inFile({ mode: 'region' });
    manager.counter({ format: 'row' }).close();
    expect(file.text).toBe('row\n');
  });
});

describe('the environment', () => {
  const colorOf = (env, color = '#ff8700') => {
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    const { manager, screen } = onScreen();
    manager.counter({ total: 1, initial: 1, format: '{bar:1}', color }).close();
    return screen.cell(0, 0).getFgColor();
  };

  test.each([
    [{ COLORTERM: 'truecolor' }, 0xff8700],
    [{}, 208],
    [{ TERM: 'xterm' }, 3],
    [{ NO_COLOR: '1' }, -1],
    [{ FORCE_COLOR: '0' }, -1],
    [{ NODE_DISABLE_COLORS: '1' }, -1],
    [{ CLICOLOR: '0' }, -1],
    [{ CLICOLOR: '1' }, 208],
    [{ CLICOLOR: '0', CLICOLOR_FORCE: '1' }, 208],
    [{ NO_COLOR: '1', CLICOLOR_FORCE: '1' }, -1],
    [{ NO_COLOR: '1', FORCE_COLOR: '3' }, 0xff8700],
  ])('%o gives the nearest colour there is', (env, expected) => {
    expect(colorOf(env)).toBe(expected);
  });

  test.each([
    ['1', true],
    ['0', false],
  ])('CLICOLOR_FORCE=%s colours plain lines: %s', (value, isColored) => {
    vi.stubEnv('CLICOLOR_FORCE', value);
    const { manager, file } = inFile();
    manager.step('work', () => {});
    expect(file.text !== stripVTControlCharacters(file.text)).toBe(isColored);
  });

  test.each([
    [{}, false],
    [{ TERM: 'xterm-kitty' }, false],
    [{ TERM_PROGRAM: 'iTerm.app', TERM_FEATURES: 'T3CwLrMSc7' }, false],
    [{ TERM_PROGRAM: 'iTerm.app', TERM_FEATURES: 'T3CwPLr' }, true],
    [{ PTYXIS_VERSION: '47.2' }, false],
    [{ PTYXIS_VERSION: '48.0' }, true],
    [{ ConEmuANSI: 'ON' }, true],
  ])('with %o, taskbar progress is sent: %s', (env, isSent) => {
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    const { manager, terminal } = onScreen({ taskbar: true });
    const write = vi.spyOn(terminal, '_write');
    manager.counter(4).close();
    // VTE takes the sequence only with this ending.
    const endings = write.mock.calls.join().match(/(?<=\x1b\]9;4;[\d;]+)(\x07|\x1b\\)/g);
    expect(endings).toEqual(isSent ? ['\x1b\\', '\x1b\\'] : null);
  });

  test('a locale that is not UTF-8 gives ASCII', () => {
    vi.stubEnv('LC_ALL', 'C');
    const { manager, screen } = onScreen();
    manager.counter({ total: 4, initial: 3, format: '{bar:2}{spinner}' }).close();
    expect(screen.lines).toEqual(['#5~']);
  });

  test('FOOTLIGHTS_MODE and FOOTLIGHTS_REFRESH_MS override the program', () => {
    vi.stubEnv('FOOTLIGHTS_REFRESH_MS', '500');
    const slow = onScreen({ refreshMs: 0 });
    const counter = slow.manager.counter({ desc: 'a' });
    slow.clock.now = 499;
    counter.update();
    expect(slow.screen.rows.at(-1)).toBe('a 0');
    vi.stubEnv('FOOTLIGHTS_MODE', 'off');
    const off = onScreen({ mode: 'region' });
    off.manager.counter().close();
    expect(off.terminal.writes).toBe(0);
  });

  test('a bad value warns once and is ignored', () => {
    const warnings = catchWarnings();
    vi.stubEnv('FOOTLIGHTS_MODE', 'fancy');
    vi.stubEnv('FOOTLIGHTS_REFRESH_MS', 'soon');
    onScreen();
    const { manager, screen } = onScreen();
    manager.counter();
    expect(screen.reserved).toBe(1);
    expect(warnings).toEqual([
      expect.stringMatching(/FOOTLIGHTS_MODE.*"fancy"/),
      expect.stringMatching(/FOOTLIGHTS_REFRESH_MS.*"soon"/),
    ]);
  });
});

test.each([
  [{ refresh: 1 }, /unknown manager option "refresh"\. The nearest is "refreshMs"/],
  [{ mode: 'fancy' }, /"mode" must be one of auto/],
  [{ stream: 2 }, /"stream" must be a writable stream/],
  [{ defaults: { colour: 'red' } }, /The nearest is "color"/],
])('the manager options %o are refused by name', (options, message) => {
  expect(() => new Manager(options)).toThrow(message);
});

test('getManager gives one manager until it is stopped', () => {
  const first = getManager();
  expect(getManager()).toBe(first);
  first.stop();
  expect(getManager()).not.toBe(first);
});

describe('subscribers', () => {
  test.each(['off', 'plain', 'region'])('get throttled snapshots, and each close once, in %s mode', async (mode) => {
    const { manager, clock } = onScreen({ mode });
    const counter = manager.counter({ desc: 'a' });
    counter.update(0);
    const calls = [];
    const unsubscribe = manager.subscribe(
      (all) => calls.push(all.map(({ desc, count, state }) => `${desc} ${count} ${state}`)),
      { intervalMs: 500 },
    );
    for (clock.now = 10; clock.now <= 1000; clock.now += 10) {
      counter.update();
      if (clock.now === 200) counter.counter({ desc: 'b' }).fail();
    }
    counter.close();
    await eventually(() => expect(calls).toEqual([['a 1 running'], ['a 51 running', 'b 0 failed'], ['a 100 done']]));
    unsubscribe();
    clock.now += 1000;
    manager.counter().close();
    manager.stop();
    expect(calls).toHaveLength(3);
  });

  test('that throw are reported once', () => {
    const warnings = catchWarnings();
    const { manager } = onScreen();
    manager.subscribe(() => JSON.parse('{'));
    manager.counter().update();
    manager.stop();
    expect(warnings).toEqual([expect.stringContaining('A subscriber threw')]);
  });
});

test('the helper thread starts only for a hot counter, and ends when none is hot', async () => {
  const { stdout } = await run(
    'node main.mjs',
    project(`
      import { Manager } from 'footlights';
      let [started, ended] = [0, 0];
      process.on('worker', (worker) => { started++; worker.on('exit', () => ended++); });
      const heat = (counter) => { for (let i = 0; i < 5e6; i++) counter.update(); return sleep(0); };
      const slow = new Manager().counter();
      for (let i = 0; i < 20; i++) { slow.update(); await sleep(1); }
      await heat(new Manager({ helperThread: false }).counter());
      console.log(started);
      while (started === 0) await heat(slow);
      while (ended === 0) { slow.update(); await sleep(10); }
      console.log(started, ended);`),
  );
  expect(stdout).toBe('0\n1 1\n');
});
