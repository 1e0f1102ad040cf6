import { describe } from '../support/checks.js';
import { flagHint } from './flag-hint.js';
import { FLAG_LIST, FLAGS, type Flag, type FlagName, type Given, needsValue, UsageError } from './flags.js';

export interface Arguments {
  readonly flags: ReadonlyMap<FlagName, Given>;
  readonly variables: ReadonlyMap<FlagName, Given>;
  /** The inputs, of which `-` is stdin. There is at least one. */
  readonly paths: readonly string[];
  /** All that follows --run. */
  readonly command?: readonly string[] | undefined;
}

const ALIASES = new Map([
  ['h', 'help'],
  ['v', 'version'],
  ['color', 'colour'],
]);
const COPY_FLAGS = [
  'bytes',
  'delim',
  'update',
  'update_to',
  'null',
  'tee',
  'buf_size',
  'rate_limit',
  'numeric',
] as const;
const SWITCH_VALUE = /^(true|false|none)$/i;

/** As in tqdm, a flag has one dash or two. */
function nameIn(word: string): string {
  const name = word.replace(/^--?|=.*/gs, '').replaceAll('-', '_');
  return ALIASES.get(name) ?? name;
}

const isFlagName = (name: string): name is FlagName => Object.hasOwn(FLAGS, name);

/** Whether the word after a flag is its value, where it could be a file or the next flag. */
function takesNext(flag: Flag, next: string | undefined, isFile: (path: string) => boolean): next is string {
  if (next === undefined || /^--[a-z]/.test(next)) return false;
  if (needsValue(flag) || SWITCH_VALUE.test(next)) return true;
  const isFlag = next.startsWith('-') && isFlagName(nameIn(next));
  if (next === '-' || next === '--' || isFlag || isFile(next)) return false;
  if (flag.kind === 'switch') return next === '0' || next === '1';
  return flag.kind === 'text-switch' || Number.isFinite(Number(next));
}

/** The command copies, runs or watches, and what belongs to one of those must not be lost on another. */
function checkTask(flags: ReadonlyMap<FlagName, Given>, files: readonly string[], isRun: boolean): void {
  if (flags.has('tail') && !isRun) throw new UsageError('--tail needs --run, which must come after it.');
  if (!isRun && !flags.has('watch')) return;
  const task = isRun ? '--run' : '--watch';
  const rival = (isRun ? flags.get('watch') : undefined) ?? COPY_FLAGS.map((name) => flags.get(name)).find(Boolean);
  if (rival) throw new UsageError(`${task} and ${rival.source} cannot be used together.`);
  if (files.length > 0) throw new UsageError(`${task} copies no files, but is given ${describe(files[0])}.`);
}

export function readArguments(
  words: readonly string[],
  env: Readonly<Record<string, string | undefined>>,
  isFile: (path: string) => boolean,
): Arguments {
  const flags = new Map<FlagName, Given>();
  const files: string[] = [];
  const rest = [...words];
  let command: string[] | undefined;
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') files.push(...rest.splice(0));
    else if (word === '-' || !word.startsWith('-')) files.push(word);
    else {
      const [, source = '', attached] = /^([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
      const name = nameIn(source);
      if (!isFlagName(name)) throw new UsageError(`unknown flag ${describe(source)}.${flagHint(name)}`);
      if (name === 'run') {
        command = [
          ...(attached ? [attached] : []),
          ...rest.splice(0).filter((next, index) => attached || index > 0 || next !== '--'),
        ];
        if (!command[0]) throw new UsageError(`${source} needs a command.`);
        break;
      }
      const flag: Flag = FLAGS[name];
      const text = attached ?? (takesNext(flag, rest[0], isFile) ? rest.shift() : undefined);
      if (text === undefined && needsValue(flag)) throw new UsageError(`${source} needs a value.`);
      flags.set(name, { text: text || (needsValue(flag) ? '' : 'True'), source });
    }
  }
  const variables = new Map<FlagName, Given>();
  for (const [name, flag] of FLAG_LIST) {
    const source = `TQDM_${name.toUpperCase()}`;
    const text = env[source];
    if (flag.inEnvironment && text) variables.set(name, { text, source });
  }
  checkTask(flags, files, command !== undefined);
  return { flags, variables, paths: files.length > 0 ? files : ['-'], command };
}
