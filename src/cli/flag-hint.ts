import { editDistance } from '../support/nearest.js';
import { FLAG_LIST } from './flags.js';

/** pv's short flag, its long one, and what does the same here. */
const PV_FLAGS = [
  ['s', 'size', 'use --total'],
  ['l', 'line_mode', 'give no flag: lines are counted unless --bytes is given'],
  ['N', 'name', 'use --desc'],
  ['L', 'rate_limit', 'use --rate_limit'],
  ['n', 'numeric', 'use --numeric'],
  ['b', 'bytes', 'use --bytes'],
  ['0', 'null', String.raw`use --delim '\0'`],
  ['i', 'interval', 'use --mininterval, or --plain_interval in a log'],
  ['w', 'width', 'use --ncols'],
  ['H', 'height', 'use --nrows'],
  ['B', 'buffer_size', 'use --buf_size'],
  ['D', 'delay_start', 'use --delay'],
  ['q', 'quiet', 'use --disable'],
  ['V', 'version', 'use --version'],
] as const;

/** A slip is one wrong, missing, extra or swapped letter, two in a long name, or a word cut short or spelled out. */
function isSlipFor(typed: string, name: string): boolean {
  if (typed.length < 3) return false;
  const letters = (word: string): string => [...word].sort().join('');
  if (name.startsWith(typed) || (name.length > 3 && typed.startsWith(name))) return true;
  return editDistance(typed, name) <= (typed.length >= 7 || letters(typed) === letters(name) ? 2 : 1);
}

/** A sentence about an unknown flag, or nothing. `name` has lost its leading dashes, and has `_` for the others. */
export function flagHint(name: string): string {
  // pv takes a number straight after a short flag, as in -s100.
  const short = /^(.)(?:\d|$)/.exec(name)?.[1];
  const advice = PV_FLAGS.find(([letter, long]) => letter === short || long === name)?.[2];
  if (advice) return ` For this flag of pv's, ${advice}.`;
  const typed = name.slice(0, 60).toLowerCase();
  const [nearest] = FLAG_LIST.map(([known]) => known)
    .filter((known) => isSlipFor(typed, known))
    .sort((a, b) => editDistance(typed, a) - editDistance(typed, b));
  return nearest ? ` The nearest is "--${nearest}".` : '';
}
