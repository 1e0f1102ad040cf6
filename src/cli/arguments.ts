import { describe } from '../support/checks.js';
import { suggest } from '../support/nearest.js';
import { FLAG_LIST, FLAGS, type Flag, type FlagName, type Given, needsValue, UsageError } from './flags.js';

export interface Arguments {
  readonly flags: ReadonlyMap<FlagName, Given>;
  readonly variables: ReadonlyMap<FlagName, Given>;
  readonly files: readonly string[];
}

const ALIASES: Readonly<Record<string, string>> = { '-h': '--help', '-v': '--version', '--color': '--colour' };
const SWITCH_VALUE = /^(true|false|none)$/i;

/** Whether the word after a flag is its value, where it could be a file or the next flag. */
function takesNext(flag: Flag, next: string | undefined, isFile: (path: string) => boolean): next is string {
  if (next === undefined || /^--[a-z]/.test(next)) return false;
  if (needsValue(flag) || SWITCH_VALUE.test(next)) return true;
  if (next === '-' || next === '--' || Object.hasOwn(ALIASES, next) || isFile(next)) return false;
  if (flag.kind === 'switch') return next === '0' || next === '1';
  return flag.kind === 'text-switch' || Number.isFinite(Number(next));
}

export function readArguments(
  words: readonly string[],
  env: Readonly<Record<string, string | undefined>>,
  isFile: (path: string) => boolean,
): Arguments {
  const flags = new Map<FlagName, Given>();
  const files: string[] = [];
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') files.push(...rest.splice(0));
    else if (word === '-' || !word.startsWith('-')) files.push(word);
    else {
      const [, source = '', attached] = /^([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
      const name = (ALIASES[source] ?? source).replace(/^--/, '').replaceAll('-', '_') as FlagName;
      if (!Object.hasOwn(FLAGS, name)) {
        const names = FLAG_LIST.map(([known]) => `--${known}`);
        throw new UsageError(`unknown flag ${describe(source)}.${suggest(source, names)}`);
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
  return { flags, variables, files };
}
