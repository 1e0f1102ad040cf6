import { randomBytes } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { meterFor } from '../../src/cli/meters.js';
import { project, run } from '../support/programs.js';

const pipe = (command, input, where = project()) => run(command, where, input);
const COUNT = `footlights --bar_format '{n}'`;

test.each([
  ['', 'a\r\nb\r\nno final newline', 3],
  ['', '', 0],
  [String.raw`--delim '\0'`, 'a\0b\nc\0', 2],
  ['--delim €', 'a€b€€', 3],
  ['--bytes', '€\n', 4],
  ['--buf_size 1 --delim ab', 'aababbab', 3],
])('with "%s", %j passes unchanged and counts %i', async (flags, input, count) => {
  expect(await pipe(`${COUNT} ${flags}`, input)).toMatchObject({ code: 0, stdout: input, stderr: `${count}\n` });
});

test('items are counted alike wherever the chunks are cut', () => {
  const bytes = (options) => fc.array(fc.constantFrom(0, 10, 11, 138, 255), options);
  fc.assert(
    fc.property(
      fc.array(bytes({ minLength: 1, maxLength: 700, size: 'max' }), { maxLength: 4 }),
      bytes({ minLength: 1, maxLength: 3 }),
      (chunks, delimiter) => {
        const meter = meterFor({ kind: 'items', delimiter: Uint8Array.from(delimiter), initial: 0 });
        for (const chunk of chunks) meter.feed(Buffer.from(Uint8Array.from(chunk).buffer));
        meter.end();
        const items = Buffer.from(chunks.flat()).toString('latin1').split(Buffer.from(delimiter).toString('latin1'));
        expect(meter.count).toBe(items.length - (items.at(-1) === '' ? 1 : 0));
      },
    ),
    { seed: 7, numRuns: 400 },
  );
});

test('binary data survives non-blocking descriptors and a slow reader', async () => {
  const data = randomBytes(3_000_000);
  // Opening a pipe as a stream makes it non-blocking for every process that has it, until this one ends.
  const where = project(`
    import { spawn } from 'node:child_process';
    const child = spawn('sh', ['-c', 'read go <&3; exec footlights --bytes'], { stdio: [0, 1, 2, 'pipe'] });
    process.stdin.pause(); process.stdout.write('');
    child.stdio[3].end('\\n');`);
  const { bytes, code } = await pipe('cat | node main.mjs | dd bs=1000 2>/dev/null', data, where);
  expect([code, bytes.equals(data)]).toEqual([0, true]);
});

test.runIf(process.platform === 'linux')('a line of 1 GB passes in flat memory', async () => {
  const where = project({
    peak: `import { isMainThread } from 'node:worker_threads'; if (isMainThread) process.on('exit', () => console.error(process.resourceUsage().maxRSS));`,
  });
  const { stdout, stderr } = await pipe(
    `head -c 1000000000 /dev/zero | NODE_OPTIONS='--import ./peak.mjs' footlights --update --leave False | wc -c`,
    '',
    where,
  );
  expect(stdout.trim()).toBe('1000000000');
  expect(stderr).toContain('line 1 is longer than 1024 bytes');
  expect(Number(stderr.trim().split('\n').at(-1))).toBeLessThan(150_000);
});

test('nothing is held back: a part of a line is passed on while the input stays open', async () => {
  const waitFor = 'until [ -e seen ]; do sleep 0.01; done';
  expect(await pipe(`{ printf abc; ${waitFor}; } | footlights | { head -c 3; touch seen; }`)).toMatchObject({
    code: 0,
    stdout: 'abc',
  });
});

describe('--update and --update_to', () => {
  test.each([
    ['--update', '\ufeff1\r\n\r\n  2.5 \n+1e1\n-.5', '13'],
    ['--update_to', '10\n\n30\r\n20\n', '20'],
    ['--update --initial 5 --delim ,', '1,2', '8'],
    ['--update', Buffer.from('\ufeff1\r\n2\r\n', 'utf16le'), '3'],
  ])('%s reads %j', async (flags, input, count) => {
    const { bytes, stderr } = await pipe(`${COUNT} ${flags}`, input);
    expect([bytes.equals(Buffer.from(input)), stderr]).toEqual([true, `${count}\n`]);
  });

  test('anything else gets a message with its line number, and still passes', async () => {
    const input = '1\n0x10\n\n1,5\n\x1b[2J\n1e999\n2\n';
    const { stdout, stderr, code } = await pipe(`${COUNT} --update`, input);
    expect([code, stdout]).toEqual([0, input]);
    expect(stderr.split('\n')).toEqual([
      'footlights: line 2 is not a number: "0x10".',
      'footlights: line 4 is not a number: "1,5".',
      'footlights: line 5 is not a number: "\\u001b[2J".',
      'footlights: line 6 is not a number: "1e999".',
      '3',
      '',
    ]);
  });

  test('numbers that end in a bare carriage return get the way out', async () => {
    expect((await pipe(`${COUNT} --update`, '1\r2\r')).stderr).toContain(String.raw`use --delim '\r'.`);
    expect((await pipe(String.raw`${COUNT} --update --delim '\r'`, '1\r2\r')).stderr).toBe('3\n');
  });

  test('after a hundred messages the rest are counted', async () => {
    const { stderr } = await pipe(`${COUNT} --update`, 'x\n'.repeat(150));
    expect(stderr.split('\n').slice(-4, -2)).toEqual([
      'footlights: line 100 is not a number: "x".',
      'footlights: 50 more lines were not numbers.',
    ]);
  });
});

test('--null discards, and --tee copies to stderr', async () => {
  expect(await pipe(`${COUNT} --null`, 'a\n')).toMatchObject({ stdout: '', stderr: '1\n' });
  expect(await pipe(`${COUNT} --tee`, 'a\n')).toMatchObject({ stdout: 'a\n', stderr: 'a\n1\n' });
});

test('with --bytes, files and a redirected file give the total', async () => {
  const where = project();
  writeFileSync(join(where.path, 'a'), 'abc');
  const totals = `footlights --bytes --bar_format '{n}/{total}'`;
  expect(await pipe(`${totals} a a && ${totals} < a && ${totals} a -`, '!', where)).toMatchObject({
    stdout: 'abcabcabcabc!',
    stderr: '6/6\n3/3\n4/?\n',
  });
  expect(await pipe(`${totals} a missing`, '', where)).toMatchObject({
    code: 1,
    stdout: '',
    stderr: 'footlights: cannot read "missing": no such file or directory.\n',
  });
  expect((await pipe(`${totals} a >> a`, '', where)).stderr).toContain('it is also the output');
});

test('a reader that quits ends it quietly', async () => {
  const { stdout, stderr } = await pipe(`yes | { footlights --leave False; echo "status $?" >&2; } | head -1`);
  expect([stdout, stderr]).toEqual(['y\n', 'status 0\n']);
});

test.runIf(existsSync('/dev/full'))('a full disk is an error that says so', async () => {
  const { code, stderr } = await pipe('footlights > /dev/full', 'a\n');
  expect(code).toBe(1);
  expect(stderr).toMatch(/failed\nfootlights: cannot write the output: no space left on device\.\n$/);
});
