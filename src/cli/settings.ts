import type { CounterOptions } from '../api/types.js';
import { compile } from '../format/compile/compile.js';
import { aCharSet } from '../format/style/rules.js';
import { causeOf } from '../support/warn.js';
import { aColor, type Color } from '../text/color.js';
import type { Arguments } from './arguments.js';
import { totalSize } from './copy/inputs.js';
import type { CopyOptions } from './copy/messages.js';
import { FLAG_LIST, type FlagName, type Given, UsageError } from './flags.js';
import { isNone, readAmount, readBytes, readNumber, readSwitch, refuseValue, switchOf } from './values.js';

/** All that the command line asks for. */
export interface Settings {
  readonly copy: CopyOptions;
  readonly isNumeric: boolean;
  readonly disable: boolean | 'unless-terminal';
  readonly refreshMs: number | undefined;
  readonly plainIntervalMs: number | undefined;
  readonly maxRows: number | undefined;
  readonly position: number;
  /** How many lines of a command's output show under its row. */
  readonly tailLines: number | undefined;
  readonly counter: CounterOptions;
}

const FIGURES_ONLY = '{desc}: {percentage:3.0f}% {n_fmt}/{total_fmt} [{elapsed}<{remaining}, {rate_fmt}{postfix}]';
const BYTE_DEFAULTS: Partial<Record<FlagName, string>> = { unit: 'B', unit_scale: 'True', unit_divisor: '1024' };
/** What a pipe holds. With more, this command and its neighbours take turns and do not work at the same time. */
const DEFAULT_BUFFER = 64 * 1024;
const MAX_BUFFER = 64 * 1024 * 1024;

const readWhole = (given: Given): number => readNumber(given, 'a whole number', Number.isInteger);
const readMs = (given: Given): number => Math.min(readNumber(given) * 1000, Number.MAX_SAFE_INTEGER);
const readPositive = (given: Given): number => readNumber(given, 'a number above 0', (n) => n > 0);

function readColor(given: Given): Color {
  const color = /^\d+$/.test(given.text) ? Number(given.text) : given.text.toLowerCase().replace('bright', 'Bright');
  return aColor(color) ? refuseValue(given, aColor(color) as string) : (color as Color);
}

function readFormat({ text, source }: Given): string {
  try {
    compile(text);
    return text;
  } catch (error) {
    throw new UsageError(`${source}: ${causeOf(error)}`);
  }
}

function readAscii(given: Given): boolean | string {
  const expected = aCharSet(given.text);
  return switchOf(given) ?? (expected ? refuseValue(given, `True, False or ${expected}`) : given.text);
}

export function readSettings({ flags, variables, paths }: Arguments): Settings {
  const isOn = (name: FlagName): boolean => flags.has(name) && readSwitch(flags.get(name) as Given);
  const [kind = 'items', rival] = (['bytes', 'update', 'update_to'] as const).filter(isOn);
  if (rival) throw new UsageError(`--${kind} and --${rival} cannot be used together.`);
  if (isOn('numeric') && isOn('tee')) throw new UsageError('--numeric and --tee cannot be used together.');
  const outputs = [...(isOn('tee') ? [2] : []), ...(isOn('null') ? [] : [1])];
  const find = (name: FlagName): Given | undefined => {
    const text = kind === 'bytes' ? BYTE_DEFAULTS[name] : undefined;
    return flags.get(name) ?? (text === undefined ? variables.get(name) : { text, source: name });
  };
  const read = <Value>(name: FlagName, reader: (given: Given) => Value): Value | undefined => {
    const given = find(name);
    return given && !isNone(given) ? reader(given) : undefined;
  };
  for (const [name, flag] of FLAG_LIST) {
    if (flag.kind === 'switch') read(name, readSwitch);
    if (flag.kind === 'number') read(name, readNumber);
  }

  const unitDivisor = read('unit_divisor', readPositive);
  const amount = (given: Given): number => readAmount(given, unitDivisor ?? 1000);
  const initial = read('initial', amount);
  const size = kind === 'bytes' && !find('total') ? totalSize(paths, outputs) : undefined;
  // tqdm takes a total of 0 as unknown, and a script's `du` or `wc` may well give that.
  const total =
    read('total', (given) => (/^inf(inity)?$/i.test(given.text) ? 0 : amount(given))) ||
    (size === undefined ? undefined : size + (initial ?? 0));
  const columns = read('ncols', readWhole);
  const rows = read('nrows', readWhole) ?? 0;
  const disable = find('disable');
  const bufferSize = read(
    'buf_size',
    (given) => Math.floor(readAmount(given, 1024)) || refuseValue(given, '1 or more'),
  );
  return {
    copy: {
      meter: {
        kind,
        delimiter: flags.has('delim') ? readBytes(flags.get('delim') as Given) : Uint8Array.of(10),
        initial: initial ?? 0,
      },
      bufferSize: Math.min(bufferSize ?? DEFAULT_BUFFER, MAX_BUFFER),
      rateLimit: read('rate_limit', (given) => amount(given) || refuseValue(given, 'above 0')),
      outputs,
    },
    isNumeric: isOn('numeric'),
    disable: disable && isNone(disable) ? 'unless-terminal' : (read('disable', readSwitch) ?? false),
    refreshMs: read('mininterval', readMs),
    plainIntervalMs: read('plain_interval', readMs),
    maxRows: rows > 0 ? rows : undefined,
    position: Math.max(0, read('position', readWhole) ?? 0),
    tailLines: read('tail', (given) =>
      readNumber(given, 'a whole number, 1 or more', (n) => Number.isInteger(n) && n > 0),
    ),
    counter: {
      total,
      initial,
      unitDivisor,
      desc: find('desc')?.text,
      unit: find('unit')?.text,
      postfix: find('postfix')?.text,
      unitScale: read('unit_scale', (given) => switchOf(given) ?? readPositive(given)),
      format: read('bar_format', readFormat) || (columns === 0 && total ? FIGURES_ONLY : undefined),
      color: read('colour', readColor),
      ascii: read('ascii', readAscii),
      width: columns !== undefined && columns > 0 ? columns : undefined,
      leave: read('leave', readSwitch),
      delayMs: read('delay', readMs),
      smoothing: read('smoothing', (given) => readNumber(given, 'a number from 0 to 1', (n) => n >= 0 && n <= 1)),
    },
  };
}
