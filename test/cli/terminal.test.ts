import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inShell, TERMINALS } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const stage = (name, flags = '') => `footlights --bar_format '{desc} {n}' --desc ${name} ${flags}`;
const until = (gate) => `until [ -e gate-${gate} ]; do sleep 0.02; done`;
const start = (command, options) => inShell({}, { command, columns: 250, ...options });
const showsRows = (shell, rows) =>
  eventually(() => expect([shell.rows.slice(-rows.length), shell.reserved]).toEqual([rows, rows.length]));
const ownFolder = (shell) => join(shell.project.path, `footlights-${process.getuid()}`);

async function endsWith(shell, output, status = 0) {
  expect(await shell.status()).toBe(status);
  expect([
    shell.output.map((line) => line.replace(/^\^C/, '').replace(/ +/, ' ')).filter(Boolean),
    shell.reserved,
  ]).toEqual([output, 0]);
}

test('data for the terminal scrolls above the bar, whose clock moves while the input is idle', async () => {
  const shell = await start(`{ seq 30; ${until('end')}; } | footlights --bar_format '{n} at {elapsed}'`);
  await eventually(() => expect(shell.rows.slice(-3)).toEqual(['30', '', '30 at 00:01']));
  shell.open('end');
  await shell.status();
  expect(shell.output).toEqual([
    ...Array.from({ length: 30 }, (_, index) => `${index + 1}`),
    expect.stringMatching(/^30 at/),
  ]);
});

describe.each(TERMINALS)('several in a pipeline, in %s', (terminal) => {
  test.each([
    ['without', '', '', ['A 3', 'B 3']],
    ['with', '--position 1', '--position 0', ['B 3', 'A 3']],
  ])('show a row each %s --position', async (_name, first, second, rows) => {
    const shell = await start(`{ seq 3; ${until('end')}; } | ${stage('A', first)} | ${stage('B', second)} >/dev/null`, {
      terminal,
    });
    await showsRows(shell, rows);
    expect(statSync(ownFolder(shell)).mode & 0o777).toBe(0o700);
    shell.open('end');
    await shell.status();
    expect([shell.output.toSorted(), shell.reserved, readdirSync(ownFolder(shell))]).toEqual([['A 3', 'B 3'], 0, []]);
  });
});

// The gate in front of one command makes sure that the other one leads.
test.each([
  ['the leader', '', `${until('late')};`],
  ['a follower', `${until('late')};`, ''],
])('when %s ends first, the end of input is passed on and the other goes on', async (_name, beforeA, beforeB) => {
  const a = `{ seq 3; ${until('a')}; } | { ${beforeA} ${stage('A')}; }`;
  const shell = await start(
    `${a} | { cat; touch gate-eof; ${until('b')}; } | { ${beforeB} ${stage('B', '--position 1')}; } >/dev/null`,
  );
  await eventually(() => expect(shell.reserved).toBe(1));
  shell.open('late');
  await showsRows(shell, ['A 3', 'B 3']);
  shell.open('a');
  await eventually(() => expect(readdirSync(shell.project.path)).toContain('gate-eof'));
  await eventually(() =>
    expect([shell.lines.filter((line) => /^[AB] /.test(line)), shell.rows.at(-1)]).toEqual([['A 3', 'B 3'], 'B 3']),
  );
  shell.open('b');
  await endsWith(shell, ['A 3', 'B 3']);
});

test.runIf(process.platform === 'linux')('a pager keeps the whole screen', async () => {
  const shell = await start(`cp /bin/cat less; { seq 3; ${until('end')}; } | ${stage('A')} | ./less`);
  await shell.sees(/^3$/m);
  shell.open('end');
  await shell.status();
  expect([shell.output, shell.screen.hasHadMargins]).toEqual([['1', '2', '3', 'A 3'], false]);
});

test('Ctrl-C leaves every row and a whole terminal', async () => {
  const shell = await start(`{ seq 3; sleep 60; } | ${stage('A')} | ${stage('B')} | ${stage('C')} >/dev/null`);
  await showsRows(shell, ['A 3', 'B 3', 'C 3']);
  shell.type('\x03');
  await endsWith(shell, ['A 3 stopped', 'B 3 stopped', 'C 3 stopped'], 130);
});

const withPid = (name, command) => `sh -c 'echo $$ > ${name}; exec "$@"' - ${command}`;
const pidOf = (shell, name) => Number(readFileSync(join(shell.project.path, name), 'utf8'));

test('rows keep their order when the one that draws is the last to hear of Ctrl-C', async () => {
  const follower = `{ ${until('late')}; exec ${stage('B')}; }`;
  const shell = await start(`{ seq 3; sleep 60; } | ${withPid('a', stage('A'))} | ${follower} >/dev/null`);
  await showsRows(shell, ['A 3']);
  shell.open('late');
  await showsRows(shell, ['A 3', 'B 3']);
  process.kill(pidOf(shell, 'a'), 'SIGSTOP');
  shell.type('\x03');
  await shell.sees(/Stopped/);
  process.kill(pidOf(shell, 'a'), 'SIGCONT');
  await eventually(() => expect(shell.text.match(/. 3 stopped/g)).toEqual(['A 3 stopped', 'B 3 stopped']));
});

/** A leads and B follows. Their inputs are separate, and each ends at the gate of its name. */
async function leaderAndFollower(flags = '') {
  const a = `{ seq 3; ${until('a')}; } | ${withPid('a', stage('A', `--null ${flags}`))}`;
  const b = `${until('late')}; { seq 3; ${until('b')}; } | ${withPid('b', stage('B', `--null --position 1 ${flags}`))}`;
  const shell = await start(`( ${a} & ${b}; touch b-ended; wait ) 2>&1`, { columns: 600 });
  await eventually(() => expect(shell.reserved).toBe(1));
  shell.open('late');
  await eventually(() => expect(shell.rows.slice(-2).map((row) => row.slice(0, 3))).toEqual(['A 3', 'B 3']));
  return shell;
}

test.each([
  ['the leader', 'a', ['A 3 stopped', 'B 3 done']],
  ['a follower', 'b', ['A 3 done', 'B 3 stopped']],
])('a signal to %s alone stops its row, and the other goes on', async (_name, victim, rows) => {
  const shell = await leaderAndFollower(`--bar_format '{desc} {n} {state}'`);
  process.kill(pidOf(shell, victim), 'SIGTERM');
  await shell.sees(/^. 3 stopped$/m);
  for (const gate of ['a', 'b']) shell.open(gate);
  await shell.status();
  expect([shell.lines.filter((line) => /^[AB] /.test(line)).toSorted(), shell.reserved]).toEqual([rows, 0]);
});

test('a follower ends although its leader does not answer', async () => {
  const shell = await leaderAndFollower();
  const leader = pidOf(shell, 'a');
  process.kill(leader, 'SIGSTOP');
  try {
    shell.open('b');
    await eventually(() => expect(readdirSync(shell.project.path)).toContain('b-ended'));
  } finally {
    process.kill(leader, 'SIGCONT');
    shell.open('a');
  }
  expect([await shell.status(), shell.reserved]).toEqual([0, 0]);
});

test('the files of a leader that was killed do no harm', async () => {
  const killed = `{ echo; ${until('kill')}; kill -9 $(cat pid); } | sh -c 'echo $$ > pid; exec footlights --null'`;
  const second = `{ seq 3; ${until('end')}; } | ${stage('A')} | ${stage('B')} >/dev/null`;
  // One subshell keeps both pipelines in one process group, and so in one seat.
  const shell = await start(`( ${killed}; ${second} )`, { columns: 400 });
  await shell.sees('1it');
  shell.open('kill');
  await showsRows(shell, ['A 3', 'B 3']);
  shell.open('end');
  expect([await shell.status(), shell.reserved]).toEqual([0, 0]);
});

test('a folder that others can enter is not used', async () => {
  const shell = await start(
    `${until('go')}; { seq 3; ${until('end')}; } | TMPDIR=$PWD/private ${stage('A')} >/dev/null`,
  );
  for (const folder of [ownFolder(shell), join(shell.project.path, 'private')]) mkdirSync(folder);
  chmodSync(ownFolder(shell), 0o777);
  shell.open('go');
  await showsRows(shell, ['A 3']);
  expect(readdirSync(ownFolder(shell))).toEqual([]);
  shell.open('end');
  await endsWith(shell, ['A 3']);
});
