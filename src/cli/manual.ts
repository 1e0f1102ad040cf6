// The help, the man page and the completions, all from the one table of flags.
import { FLAG_LIST, type Flag, needsValue, UsageError } from './flags.js';

const SUMMARY = 'copy input to output unchanged, and show the progress on stderr';
const USAGES = ['[flags] [file...]', '[flags] --run command [argument...]', '[flags] --watch file'];
const ABOUT = [
  'It reads the files, or stdin when there are none, and counts lines unless told otherwise.',
  'A flag can be written --unit_scale, --unit-scale or -unit_scale, and its value follows a space or an equals sign.',
  'A switch may take True or False. TQDM_DESC, TQDM_NCOLS and the like set defaults.',
];
const EXAMPLES = [
  'seq 9999999 | footlights --bytes | wc -l',
  'footlights --bytes backup.tar | gzip > backup.tgz',
  'tar -cf - docs | footlights --bytes --desc In | gzip | footlights --bytes --desc Out > docs.tgz',
  'footlights --bytes --numeric --rate_limit 2M disk.img 2>&1 > copy.img | dialog --gauge Copying 7 60',
  'footlights --desc Install --tail 3 --run npm ci',
  'FOOTLIGHTS_EVENTS=job.jsonl nohup node etl.js & footlights --watch job.jsonl',
];
const EXIT_STATUS =
  'The exit status is 0 at the end of input or when the reader quits, 1 on a read or write error, and 2 on a bad flag.\n' +
  "With --run it is the command's, and with --watch it is 1 if the job failed or died.";

const usageOf = (name: string, { value }: Flag): string => (value ? `--${name} ${value}` : `--${name}`);
const lines = (...parts: (string | string[])[]): string => `${parts.flat().join('\n')}\n`;
const SPELLINGS = FLAG_LIST.flatMap(([name, flag]) =>
  [...new Set([name, name.replaceAll('_', '-')])].map((spelling) => [spelling, flag] as const),
);

export function helpText(): string {
  const flags = FLAG_LIST.map(([name, flag]) => `  ${usageOf(name, flag).padEnd(24)} ${flag.help}`);
  const examples = EXAMPLES.map((example) => `  ${example}`);
  return lines(
    `footlights: ${SUMMARY}`,
    '',
    USAGES.map((usage, index) => `${index === 0 ? 'Usage:' : '      '} footlights ${usage}`),
    '',
    ABOUT,
    '',
    flags,
    '',
    'Examples:',
    examples,
    '',
    EXIT_STATUS,
  );
}

export function manPage(version: string): string {
  const roff = (text: string): string => text.replaceAll('\\', '\\e').replaceAll('-', '\\-');
  return lines(
    `.TH FOOTLIGHTS 1 "" "footlights ${version}" "User Commands"`,
    ['.SH NAME', `footlights \\- ${SUMMARY}`],
    ['.SH SYNOPSIS', ...USAGES.flatMap((usage) => ['.B footlights', roff(usage), '.br'])],
    ['.SH DESCRIPTION', ...ABOUT.map(roff)],
    [
      '.SH OPTIONS',
      ...FLAG_LIST.flatMap(([name, flag]) => ['.TP', `.B ${roff(usageOf(name, flag))}`, roff(flag.help)]),
    ],
    ['.SH EXIT STATUS', roff(EXIT_STATUS)],
    ['.SH EXAMPLES', '.nf', ...EXAMPLES.map(roff), '.fi'],
  );
}

function bashCompletion(): string {
  const names = (list: typeof SPELLINGS, separator: string): string =>
    list.map(([name]) => `--${name}`).join(separator);
  return lines(
    '_footlights() {',
    '  local word=$2 words=',
    '  case $3 in',
    "    --colour) words='black red green yellow blue magenta cyan white' ;;",
    "    --completion) words='bash zsh fish' ;;",
    `    ${names(
      SPELLINGS.filter(([, flag]) => needsValue(flag)),
      '|',
    )}) ;;`,
    `    *) [[ $word == -* ]] && words='${names(SPELLINGS, ' ')}' ;;`,
    '  esac',
    '  COMPREPLY=($(compgen -W "$words" -- "$word"))',
    '}',
    'complete -o default -F _footlights footlights',
  );
}

export function completionScript(shell: string): string {
  if (shell === 'bash') return bashCompletion();
  if (shell === 'zsh') return lines('autoload -U +X bashcompinit && bashcompinit') + bashCompletion();
  if (shell !== 'fish')
    throw new UsageError(`--completion must be bash, zsh or fish, but is ${JSON.stringify(shell)}.`);
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
  return lines(
    SPELLINGS.map(
      ([name, flag]) => `complete -c footlights -l ${name}${needsValue(flag) ? ' -r' : ''} -d ${quoted(flag.help)}`,
    ),
  );
}
