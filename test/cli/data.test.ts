import { randomBytes } from 'node:crypto';
import { closeSync, existsSync, ftruncateSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deviceSize } from '../../src/cli/copy/inputs.js';
import { countByteInWords, simdBuffer } from '../../src/cli/count/count-byte.js';
import { meterFor } from '../../src/cli/count/meters.js';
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
        const meter = meterFor({ kind: 'items', delimiter: Uint8Array.from(delimiter), initial: 0 }, countByteInWords);
        for (const chunk of chunks) meter.feed(Buffer.from(Uint8Array.from(chunk).buffer));
        meter.end();
        const items = Buffer.from(chunks.flat()).toString('latin1').split(Buffer.from(delimiter).toString('latin1'));
        expect(meter.count).toBe(items.length - (items.at(-1) === '' ? 1 : 0));
      },
    ),
    { seed: 7, numRuns: 400 },
  );
});

test('both ways to count a byte agree with a plain filter, at any offset and length', () => {
  const simd = simdBuffer(100_000);
  const bytes = fc.array(fc.constantFrom(0, 10, 11, 138, 255), { maxLength: 1500, size: 'max' });
  fc.assert(
    fc.property(bytes, fc.nat(98_000), fc.constantFrom(0, 10, 138, 255), (values, offset, byte) => {
      const chunk = simd.buffer.fill(byte).subarray(offset, offset + values.length);
      chunk.set(values);
      const count = values.filter((value) => value === byte).length;
      expect([simd.countByte(chunk, byte), countByteInWords(chunk, byte)]).toEqual([count, count]);
    }),
    { seed: 7, numRuns: 300 },
  );
});

test.each([
  ['with the largest buffer', `${COUNT} --buf_size 64M`],
  ['without WebAssembly', `node --jitless ./${COUNT}`],
])('lines are counted %s', async (_name, command) => {
  expect((await pipe(`seq 500000 | ${command} --null`)).stderr).toMatch(/^500000$/m);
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
    ['--update', '1\r2\r', '3'],
    ['--update', '"100"\n１２．５\n\u22123\n', '109.5'],
    [String.raw`--update --delim '\r'`, '1\r2\r', '3'],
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
      'footlights: line 4 is not a number: "1,5". Write it without commas, as in 1500 or 1.5.',
      'footlights: line 5 is not a number: "\\u001b[2J".',
      'footlights: line 6 is not a number: "1e999".',
      '3',
      '',
    ]);
  });

  test.each(['utf8', 'utf16le'])('LF, CRLF and CR each end one line, in %s and across reads', async (encoding) => {
    const input = Buffer.from('\ufeff1\r\n2\r\r3\n\r\nx\r', encoding);
    for (const size of [1, 100]) {
      const { stderr } = await pipe(`${COUNT} --update --buf_size ${size}`, input);
      expect(stderr).toBe('footlights: line 6 is not a number: "x".\n6\n');
    }
  });

  test('each file has its own encoding, and its end ends a line', async () => {
    const where = project();
    writeFileSync(join(where.path, 'a'), '1\n5');
    writeFileSync(join(where.path, 'b'), '\ufeff70\r\n', 'utf16le');
    expect((await pipe(`${COUNT} --update a a b a`, '', where)).stderr).toBe('88\n');
  });

  test('a number that ends in CR counts at once', async () => {
    const input = `printf '7\\r'; until grep -qs 7 shown; do sleep 0.02; done`;
    expect((await pipe(`{ ${input}; } | footlights --update_to --numeric 2> shown`)).code).toBe(0);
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
});

test('the size of a device is found by reading', () => {
  const descriptor = openSync(join(project().path, 'disk'), 'w+');
  const sizes = [0, 1, 2, 3, 1023, 1024, 1025, 9_000_001].map((sectors) => sectors * 512);
  const found = sizes.map((size) => {
    ftruncateSync(descriptor, size);
    return deviceSize(descriptor);
  });
  closeSync(descriptor);
  expect(found).toEqual(sizes);
});

test.each([
  ['a all b > all', 'a\nb\n', '"all"'],
  ['a - b < all > all', 'a\nb\n', 'the input'],
  ['all a >> all', 'old\na\n', '"all"'],
  ['a link > all', 'a\n', '"link"'],
  ['all a > all', 'a\n', undefined],
  ['--null all >> all', 'old\n', undefined],
])('footlights %s never reads what it writes', async (words, content, refused) => {
  const files = 'echo a > a; echo b > b; echo old > all; ln all link; ulimit -f 100';
  expect(await pipe(`${files}; footlights --disable ${words}; echo $?; cat all`)).toMatchObject({
    stdout: `${refused ? 1 : 0}\n${content}`,
    stderr: refused ? `footlights: cannot read ${refused}: it is also the output, and would grow without end.\n` : '',
  });
});

test('--tee does not read what it writes either', async () => {
  const { stdout } = await pipe('echo a > a; ulimit -f 100; footlights --disable --tee a log 2> log; echo $?');
  expect(stdout).toBe('a\n1\n');
});

test('a reader that quits ends it quietly', async () => {
  const { stdout, stderr } = await pipe(`yes | { footlights --leave False; echo "status $?" >&2; } | head -1`);
  expect([stdout, stderr]).toEqual(['y\n', 'status 0\n']);
});

test('when the reader of --tee quits the output goes on, and with no output left the command ends', async () => {
  expect(await pipe('seq 200000 | footlights --tee 2>&1 > out | head -1; echo $?; wc -l < out')).toMatchObject({
    stdout: expect.stringMatching(/^1\n0\n *200000\n$/),
  });
  expect((await pipe('yes | footlights --tee --null 2>&1 | head -1; echo $((PIPESTATUS[1]))')).stdout).toBe('y\n0\n');
});

test.runIf(existsSync('/dev/full'))('a failing --tee is an error, and the output is still whole', async () => {
  const { code, stdout } = await pipe('seq 100000 | footlights --tee 2> /dev/full | tail -1');
  expect([code, stdout]).toEqual([1, '100000\n']);
});

test('a file that reaches its size limit is an error that says so', async () => {
  const { code, stderr } = await pipe('ulimit -f 1; footlights > out', 'a\n'.repeat(5000));
  expect([code, stderr.split('\n').at(-2)]).toEqual([1, 'footlights: cannot write the output: file too large.']);
});

test.runIf(existsSync('/dev/full'))('a full disk is an error that says so', async () => {
  const { code, stderr } = await pipe('footlights > /dev/full', 'a\n');
  expect(code).toBe(1);
  expect(stderr).toMatch(/failed\nfootlights: cannot write the output: no space left on device\.\n$/);
});
