import { describe } from '../support/checks.js';
import { type Given, UsageError } from './flags.js';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const PREFIXES = 'kmgtpe';
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', f: '\f', v: '\v', '\\': '\\' };

export function refuseValue({ text, source }: Given, expected: string): never {
  throw new UsageError(`${source} must be ${expected}, but is ${describe(text)}.`);
}

/** `Number()` would also take hex, "Infinity" and the empty string. */
export function decimalOf(text: string): number | undefined {
  const value = DECIMAL.test(text) ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

export const isNone = ({ text }: Given): boolean => /^none$/i.test(text);

export function switchOf({ text }: Given): boolean | undefined {
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  return /^(false|no|off|0)$/i.test(text) ? false : undefined;
}

export function readSwitch(given: Given): boolean {
  return switchOf(given) ?? refuseValue(given, 'True or False');
}

export function readNumber(given: Given, expected = 'a number, 0 or more', test = (n: number) => n >= 0): number {
  const value = decimalOf(given.text.trim());
  return value !== undefined && test(value) ? value : refuseValue(given, expected);
}

/** `1.5G` steps by `divisor`, as the row does; `1.5Gi` always steps by 1024. */
export function readAmount(given: Given, divisor: number): number {
  const [, digits = '', prefix = '', binary] = /^(.*?) ?(?:([kmgtpe])(i)?)?b?$/is.exec(given.text.trim()) ?? [];
  const value = decimalOf(digits);
  if (value === undefined || value < 0) refuseValue(given, 'a number, 0 or more, such as 5000 or 1.5G');
  if (prefix === '') return value;
  return Math.round(value * (binary ? 1024 : divisor) ** (PREFIXES.indexOf(prefix.toLowerCase()) + 1));
}

export function readBytes(given: Given): Uint8Array {
  const pieces = given.text.split(/(\\(?:x[\da-fA-F]{2}|[0-3][0-7]{0,2}|[nrtfv\\]))/).map((piece, index) => {
    if (index % 2 === 0) return Buffer.from(piece);
    const code = piece.slice(1);
    const named = ESCAPES[code];
    if (named) return Buffer.from(named);
    return Buffer.of(code.startsWith('x') ? Number.parseInt(code.slice(1), 16) : Number.parseInt(code, 8));
  });
  const bytes = Uint8Array.from(Buffer.concat(pieces));
  return bytes.length > 0 && bytes.length <= 1024 ? bytes : refuseValue(given, 'from 1 to 1024 bytes long');
}
