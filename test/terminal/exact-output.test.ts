// Frames between the program's writes must leave its output as it is with FOOTLIGHTS_MODE=off.
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { inShell, TERMINAL_SETUPS } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const [COLUMNS, ROWS] = [40, 12];
const letters = (length) => 'abcdefghijklmnopqrstuvwxyz'.repeat(5).slice(0, length);
const kanji = (length) => '日本語の文字列'.repeat(10).slice(0, length);
const meter = (width) => [1, 2, 3].map((step) => `${step}${'#'.repeat(width - 2)}${step}`);
const [LEFT, RIGHT, HOME, END, BACKSPACE] = ['\x1b[D', '\x1b[C', '\x01', '\x05', '\x7f'];

// A frame follows each step. Text is written to stdout, as are `bytes`; a `child` prints its text; `keys` go to readline.
const bytesOf = (text) => Array.from(Buffer.from(text), (byte) => ({ bytes: [byte] }));
const byChild = (texts) => texts.map((child) => ({ child }));
const typed = (...keys) => keys.map((each) => ({ keys: each }));

const meters = (width) => {
  const [returnFirst, returnLast] = [meter(width).map((text) => `\r${text}`), meter(width).map((text) => `${text}\r`)];
  return {
    [`a meter of ${width} cells`]: returnFirst,
    [`a meter of ${width} cells that returns last`]: returnLast,
    [`a child's meter of ${width} cells`]: byChild(returnFirst),
    [`a child's meter of ${width} cells that returns last`]: byChild(returnLast),
  };
};

const SCENES = {
  'a long line, a character at a time': [...letters(100)],
  'a long CJK line, a character at a time': [...kanji(50)],
  'a CJK line that leaves the last column empty': [...`a${kanji(45)}`],
  'a line with combining marks at the edge': [...`${letters(39)}e\u0301o\u0308x`],
  'characters split between writes': bytesOf(`${letters(34)}é漢字漢字`),
  'a colour code split between writes': ['a\x1b', '[4', '1mred\x1b[', 'm plain'],
  'a link split between writes': ['\x1b]8;;file', ':///tmp\x1b', '\\li', 'nk\x1b]8;', ';\x07 plain'],
  'a full row, then a newline': [letters(COLUMNS), '\n', 'next'],
  'two full rows, then a newline': [letters(2 * COLUMNS), '\n', 'next'],
  'a full row, then a return': [letters(COLUMNS), '\r', 'X'],
  'a full CJK row, then a newline': [kanji(COLUMNS / 2), '\n', 'next'],
  'a full row that ends in colour': [`${letters(37)}\x1b[41mred\x1b[m`, 'plain'],
  'tabs and backspaces': ['a\tb', '\t', 'cd\b', '\b', 'X'],
  ...meters(12),
  ...meters(COLUMNS - 1),
  ...meters(COLUMNS),
  'a prompt that wraps': typed(...letters(90), '\r'),
  'a prompt with moves and backspaces': typed(
    ...letters(50),
    ...Array(14).fill(LEFT),
    BACKSPACE,
    'X',
    RIGHT,
    'Y',
    '\r',
  ),
  'a prompt edited at its start': typed(...letters(100), HOME, 'X', 'Y', RIGHT, BACKSPACE, END, 'Z', '\r'),
  'a prompt that shrinks back over the edge': typed(...letters(40), ...Array(5).fill(BACKSPACE), 'X', '\r'),
  'a CJK prompt': typed(...kanji(22), LEFT, LEFT, LEFT, LEFT, BACKSPACE, 'X', END, '\r'),
  'a background colour left open': ['\x1b[41mone', ' two', ' three\x1b[m', ' plain'],
  'a background colour left open over a wrap': [`${letters(38)}\x1b[41m`, 'r', 'e', '\x1b[m', 'plain'],
  'autowrap turned off': ['\x1b[?7lone ', letters(50), 'X', '\x1b[?7h\n', letters(50)],
  'insert mode': ['world\r\x1b[4h', 'hello', ' ', '\x1b[4l', 'W'],
  'line drawing': ['\x1b(0lq', 'qk', '\x1b(B lqqk'],
  'a saved cursor': ['one \x1b7', 'two three', '\x1b8', 'TWO'],
  'a block that is redrawn': ['one\ntwo\n', '\x1b[2A', '\x1b[KONE\n', '\x1b[KTWO\n', 'three'],
};

/** At the foot of the screen, wraps scroll. At the top, the bars begin without knowing the cursor's column. */
const PLAYS = Object.entries(SCENES).flatMap(([name, steps]) =>
  ['top', 'foot'].map((place) => ({ title: `${name}, at the ${place}`, place, steps })),
);

const PLAYER = String.raw`
  import { execFileSync } from 'node:child_process';
  import { createInterface } from 'node:readline';
  import { PassThrough } from 'node:stream';
  import { Manager } from 'footlights';
  const manager = new Manager({ refreshMs: 0, defaults: { format: 'BAR {n}', leave: false } });
  const write = (data) => process.stdout.write(data);
  for (const [index, { place, steps }] of ${JSON.stringify(PLAYS)}.entries()) {
    write('\n'.repeat(${ROWS}));
    if (place === 'top') write('\x1b[Hbegin ' + index + '.\n');
    const bars = [manager.counter(), manager.counter()];
    const frame = () => { for (const bar of bars) { bar.update(); bar.refresh(); } };
    frame();
    if (place === 'foot') write('begin ' + index + '.\n');
    const input = new PassThrough();
    const prompt = steps[0].keys && createInterface({ input, output: process.stdout });
    prompt?.question('? ', () => prompt.close());
    for (const step of steps) {
      if (step.child) execFileSync('printf', ['%s', step.child], { stdio: 'inherit' });
      else if (step.keys) { input.write(step.keys); await new Promise(setImmediate); }
      else write(step.bytes ? Buffer.from(step.bytes) : step);
      frame();
    }
    write('\nend ' + index + '.\n');
    frame();
    await gate(index);
    for (const bar of bars) bar.close();
  }`;

/** What each play leaves on the screen, by its title. */
async function watchPlays(setup, mode) {
  const shell = await inShell(PLAYER, { ...setup, columns: COLUMNS, rows: ROWS, env: { FOOTLIGHTS_MODE: mode } });
  const seen = {};
  for (const [index, { title, place }] of PLAYS.entries()) {
    const bars = mode === 'off' ? '' : String.raw`\n+BAR (\d+)\nBAR \2`;
    const play = new RegExp(String.raw`(begin ${index}\.\n.*end ${index}\.)${bars}\n*$`, 's');
    const read = (getLines) =>
      eventually(() => {
        const text = getLines().join('\n');
        expect(text.slice(text.lastIndexOf('begin ')), title).toMatch(play);
        return play.exec(text)[1].split('\n');
      });
    const rows = await read(() => shell.rows);
    const { redText } = shell;
    // VTE 0.70 forgets that a row has wrapped when that scrolls a region. The picture is the same.
    const keepsWraps = setup.terminal !== 'vte' || place === 'top';
    seen[title] = { rows, redText, lines: keepsWraps && (await read(() => shell.lines)) };
    shell.open(index);
  }
  expect(await shell.status()).toBe(0);
  expect(shell.text).not.toContain('BAR');
  return seen;
}

const withoutBars = new Map();

describe.each(TERMINAL_SETUPS)('in %s', (_name, setup) => {
  // Inline mode takes no notice of which terminal it is in, so once for each is enough.
  test.each(setup.hasOnlyTerm ? ['auto'] : ['auto', 'inline'])(
    'in %s mode, frames change nothing that the program writes',
    { timeout: 300_000 },
    async (mode) => {
      if (!withoutBars.has(setup.terminal)) withoutBars.set(setup.terminal, await watchPlays(setup, 'off'));
      const seen = await watchPlays(setup, mode);
      // Ghostty's engine puts a combining mark in the last column on the wrong letter, with no bars too.
      const plays = PLAYS.filter(({ title }) => setup.terminal !== 'ghostty' || !title.includes('combining'));
      for (const { title } of plays) expect.soft(seen[title], title).toEqual(withoutBars.get(setup.terminal)[title]);
    },
  );

  test.skipIf(spawnSync('curl', ['--version']).status !== 0)("curl's meter keeps to one row", async () => {
    const shell = await inShell(
      `import { spawn } from 'node:child_process';
      import { once } from 'node:events';
      import { createServer } from 'node:http';
      import { Manager } from 'footlights';
      const bar = new Manager({ refreshMs: 0 }).counter({ leave: false });
      const server = createServer(async (_request, response) => {
        response.setHeader('content-length', 20_000);
        for (let i = 0; i < 20; i++) { response.write(Buffer.alloc(1000)); await sleep(25); bar.update(); bar.refresh(); }
        response.end();
      }).listen(0, '127.0.0.1');
      await once(server, 'listening');
      const url = 'http://127.0.0.1:' + server.address().port;
      await once(spawn('curl', ['--noproxy', '*', '-#', '-o', '/dev/null', url], { stdio: 'inherit' }), 'exit');
      server.close();`,
      setup,
    );
    expect(await shell.status()).toBe(0);
    expect(shell.output).toEqual([expect.stringMatching(/^#{72,73} 100\.0%$/)]);
  });

  test("git's meters keep to one row each", async () => {
    const source = `import { execFileSync, spawn } from 'node:child_process';
      import { writeFileSync } from 'node:fs';
      import { Manager } from 'footlights';
      const git = (...args) => execFileSync('git', ['-C', 'origin', '-c', 'user.name=a', '-c', 'user.email=a@example.com', ...args]);
      execFileSync('git', ['init', '-q', 'origin']);
      for (let i = 0; i < 200; i++) writeFileSync('origin/' + i, String(i));
      git('add', '.');
      git('commit', '-qm', 'files');
      const bar = new Manager({ refreshMs: 0 }).counter({ leave: false });
      const clone = spawn('git', ['clone', '--no-local', 'origin', 'copy'], { stdio: 'inherit' });
      while (clone.exitCode === null) { bar.update(); bar.refresh(); await sleep(1); }`;
    const shell = await inShell(source, setup);
    expect(await shell.status()).toBe(0);
    expect(shell.output).toContainEqual(expect.stringMatching(/^Receiving objects: 100% \(202\/202\), .*done\.$/));
    expect(shell.output.slice(1).filter((line) => !/^(remote: Total .*|.*, done\.)$/.test(line))).toEqual([]);
  });

  test('figures stay whole after text whose width terminals disagree on', async () => {
    const labels = [
      'plain',
      '👍🏽 tone',
      '👨‍👩‍👧 joined',
      '❤️ selector',
      '🇳🇴 flag',
      'नमस्ते',
      'किताबें',
      '\u2067קובץ\u2069',
    ];
    const shell = await inShell(
      `import { Manager } from 'footlights';
      const manager = new Manager({ defaults: { format: '{desc} |{bar}| {n}/{total} end' } });
      for (const label of ${JSON.stringify(labels)}) manager.counter(20, label).update(7);
      await gate('end');`,
      { ...setup, rows: 20 },
    );
    const whole = labels.map(() => expect.stringMatching(/^[^\\]* \|.+\| 7\/20 end$/));
    await eventually(() => expect(shell.rows.slice(-labels.length)).toEqual(whole));
    expect(shell.rows.join('\n')).toMatch(/नमस्ते .*\nकिताबें /);
    shell.open('end');
    await shell.status();
    expect(shell.output).toEqual(whole);
  });
});
