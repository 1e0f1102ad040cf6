import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { readArguments } from '../../src/cli/arguments.js';
import { FLAG_LIST } from '../../src/cli/flags.js';
import { project, run } from '../support/programs.js';
import { isInstalled } from '../support/tools.js';

const pipe = (command, input) => run(command, project(), input);

test.each([
  ['seq 999999 | footlights --bytes | wc -l', /^6\.57MB \[00:0\d, [\d.]+[kMG]?B\/s\]$/],
  ['seq 9 | footlights | wc -l', /^9it \[00:0\d, +[\d.]+it\/s\]$/],
  [
    'seq 857366 | footlights --unit loc --unit_scale --total 857366 >> /dev/null',
    /^100%\|█{10}\| 857k\/857k \[.*loc\/s\]$/,
  ],
  ['seq 5 | footlights --total $(seq 5 | wc -l) --unit files | grep -v 9', /^100%\|█{10}\| 5\/5 .*files\/s\]$/],
  ['seq 3 0.1 5 | footlights --total 5 --update_to --null', /^100%\|█{10}\| 5\/5 /],
  ['seq 2 | footlights -ascii -desc x -total=4 -unit-scale False', /^x: +50%\|#{5} {5}\| 2\/4 /],
  ['seq 2 | footlights --desc -bytes', /^-bytes: 2it /],
  ['seq 2 | footlights --total inf', /^2it /],
  ['seq 10 | footlights --update --null', /^55it /],
  ['echo | footlights --bytes --total 1.5G --desc=In --position 1', /^In: +0%.* 1\.00\/1\.50G /],
  ['seq 2 | footlights --total 4 --ncols 0', /^ 50% 2\/4 \[/],
  ['seq 2 | footlights --total 4 --ncols 4', /^ 50%$/],
  ['seq 2 | footlights --total=4 --ascii --initial 1 --postfix a=b', /^ 75%\|#{7}5 {2}\| 3\/4 .*, a=b\]$/],
  [`seq 2 | footlights --total 4 --ascii '.o' --bar-format '{bar:4}' --colour GREEN`, /^oo\.\.$/],
  ['seq 2 | footlights --unit-scale 50 --unit_divisor 1024', /^100it /],
  [
    'seq 2 | footlights --mininterval 0.5 --maxinterval 9 --miniters 1 --dynamic_ncols True --nrows 5 --smoothing 0 --leave True',
    /^2it /,
  ],
  ['seq 2 | TQDM_DESC=env TQDM_UNIT=x TQDM_POSITION=-1 footlights --unit y', /^env: 2y /],
  ...['--leave False', '--leave=false', '--disable', '--disable None', '--delay 60'].map((flags) => [
    `seq 2 | footlights ${flags}`,
    /^$/,
  ]),
  ['seq 2 | TQDM_DISABLE=1 footlights', /^$/],
])('%s', async (command, line) => {
  const { code, stderr } = await pipe(command);
  expect(code).toBe(0);
  expect(stderr.replace(/\n$/, '')).toMatch(line);
});

test.each([
  ['footlights --totl 5', 'unknown flag "--totl". The nearest is "--total".'],
  ['footlights --total', '--total needs a value.'],
  ['footlights --desc --bytes', '--desc needs a value.'],
  ['footlights --total many', '--total must be a number'],
  ['footlights --leave=maybe', '--leave must be True or False'],
  ['footlights --bytes --update', '--bytes and --update cannot be used together.'],
  ['footlights --bar_format "{elapsd}"', 'The nearest is "elapsed"'],
  ['footlights --colour puce', '--colour must be a colour'],
  ['footlights --buf_size 0', '--buf_size must be 1 or more'],
  ['footlights --rate_limit 0', '--rate_limit must be above 0'],
  ['footlights --numeric --tee', '--numeric and --tee cannot be used together.'],
  ['footlights --delim ""', '--delim must be'],
  ['TQDM_NCOLS=wide footlights', 'TQDM_NCOLS must be a whole number'],
])('%s exits 2 with one line, before any input is read', async (command, message) => {
  const { stdout, stderr } = await pipe(`${command}; echo $?; cat`, 'unread');
  expect(stdout).toBe('2\nunread');
  expect(stderr.split('\n')).toEqual([expect.stringContaining(message), '']);
});

test.each([
  ...[
    ['-ttoal', '--total'],
    ['--description', '--desc'],
    ['--rate', '--rate_limit'],
    ['--UNIT', '--unit'],
    ['--unitscale', '--unit_scale'],
  ].map(([word, flag]) => [word, ` The nearest is "${flag}".`]),
  ...[
    ['-s', 'use --total'],
    ['-s100', 'use --total'],
    ['--size', 'use --total'],
    ['-N', 'use --desc'],
    ['-L', 'use --rate_limit'],
    ['-n', 'use --numeric'],
    ['-l', 'give no flag: lines are counted unless --bytes is given'],
  ].map(([word, advice]) => [word, ` For this flag of pv's, ${advice}.`]),
  ...['-x', '-pterb', '--force', '--eta', '--verbose', '--timer', '--constructor'].map((word) => [word, '']),
])('the hint for %s is "%s"', (word, hint) => {
  expect(() => readArguments([word], {}, () => false)).toThrow(
    expect.objectContaining({ message: `unknown flag "${word}".${hint}` }),
  );
});

test('the help names every flag, and the version is the package’s', async () => {
  const { stdout } = await pipe('footlights -h');
  for (const [name] of FLAG_LIST) expect(stdout).toContain(`--${name}`);
  expect((await pipe('footlights --version')).stdout).toBe(`${manifest.version}\n`);
});

test.runIf(isInstalled('man'))('the man page renders', async () => {
  const { stdout, stderr } = await pipe('footlights --manpath . && MANWIDTH=200 man ./footlights.1');
  expect(stdout).toMatch(/OPTIONS[\s\S]*--delim TEXT\s+What ends an item\. Knows \\n/);
  expect(stderr).toBe('');
});

test('bash completes flags and colours', async () => {
  const complete = (word, before) => `_footlights footlights '${word}' ${before}; echo "\${COMPREPLY[@]}"`;
  const { stdout } = await pipe(
    `footlights --comppath . && . ./footlights_completion.sh; ${complete('--upd', 'x')}; ${complete('gr', '--colour')}`,
  );
  expect(stdout).toBe('--update --update_to --update-to\ngreen\n');
});

test.runIf(isInstalled('fish'))('fish completes flags', async () => {
  expect(
    (await pipe(`fish -c 'footlights --completion fish | source; complete -C "footlights --col"'`)).stdout,
  ).toMatch(/^--colour\t/);
});

test.runIf(isInstalled('zsh'))('zsh takes its script', async () => {
  const { stdout } = await pipe(
    `zsh -fc 'autoload -U compinit; compinit -u -D; eval "$(footlights --completion zsh)"; print $_comps[footlights]'`,
  );
  expect(stdout).toContain('_footlights');
});
