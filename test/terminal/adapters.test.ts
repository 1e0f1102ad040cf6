// The other tests are only as good as what the adapters report, so these check them with no bars at all.
import { expect, test } from 'vitest';
import { inShell, TERMINALS } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const LONG = '漢字ab'.repeat(8);

test.each(TERMINALS)('the adapter of %s reports text, colour, margins and size', async (terminal) => {
  const shell = await inShell(
    String.raw`
    console.log('one\n\ntwo\nthree\nfour\n${LONG}\nplain \x1b[41mred\x1b[m\n\x1b[A\x1b7\x1b[1;5r\x1b8\x1b[A');
    process.stdout.on('resize', () => console.log('\n' + process.stdout.getWindowSize()));
    await gate('end');`,
    { terminal, columns: 30, rows: 6 },
  );
  await eventually(() =>
    expect(shell.rows).toEqual(['three', 'four', '漢字ab'.repeat(5), '漢字ab'.repeat(3), 'plain red', '']),
  );
  expect(shell.output).toEqual(['one', '', 'two', 'three', 'four', LONG, 'plain red']);
  expect(shell.redText).toBe('red');
  await eventually(() => expect(shell.reserved).toBe(1));
  shell.resize(50, 9);
  await shell.sees('50,9');
  await eventually(() => expect(shell.rows).toHaveLength(9));
  shell.type('\x03');
  expect(await shell.status()).toBe(130);
});

test.each(TERMINALS)('in %s a shell can be left with only TERM', async (terminal) => {
  const shell = await inShell(
    'console.log(Object.keys(process.env).filter((name) => /TERM|TMUX|STY|VTE|KITTY/.test(name)));',
    {
      terminal,
      hasOnlyTerm: true,
    },
  );
  await shell.status();
  expect(shell.output).toEqual(["[ 'TERM' ]"]);
});
