import { type Alignment, cellWidth, pad, truncate } from '../../text/cells.js';
import { exponential, fixed, general, plainNumber } from '../values/numbers.js';

export const MAX_FIELD_WIDTH = 1000;
const MAX_PRECISION = 50;

/** Python's format spec: `[[fill]align][sign][#][0][width][grouping][.precision][type]`. */
export interface Spec {
  readonly fill: string;
  readonly align: string | undefined;
  readonly sign: string | undefined;
  readonly isAlternate: boolean;
  readonly padsWithZeros: boolean;
  readonly width: number;
  readonly grouping: string | undefined;
  readonly precision: number | undefined;
  readonly type: string | undefined;
}

/** A float is a number that shows a decimal point even when it is whole. */
export type ValueKind = 'number' | 'float' | 'text' | 'any';

const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(#)?(0)?(\d+)?([,_])?(?:\.(\d+))?([dfFeEgG%s])?$/u;
const ALIGNMENTS: Readonly<Record<string, Alignment>> = { '<': 'left', '^': 'center', '>': 'right', '=': 'right' };

/** Throws the reason, as a bare sentence, when the spec is not valid for this kind of value. */
export function parseSpec(text: string, kind: ValueKind): Spec {
  const match = SPEC.exec(text);
  if (!match) {
    const nearest = /^[<>^]?\d*,?(?:\.\d+)?/.exec(text)?.[0] + (kind === 'text' ? 's' : 'f');
    throw new Error(
      `a spec is [[fill]align][sign][width][,][.precision][type], with type d, f, e, g, % or s. The nearest is "${nearest}".`,
    );
  }
  const [, fill, align, sign, alternate, zero, width = '0', grouping, precision, type] = match;
  if (Number(width) > MAX_FIELD_WIDTH) throw new Error(`a width can be ${MAX_FIELD_WIDTH} at most.`);
  const isText = kind === 'text' || type === 's';
  const maxPrecision = isText ? MAX_FIELD_WIDTH : MAX_PRECISION;
  if (Number(precision) > maxPrecision) throw new Error(`a precision can be ${maxPrecision} at most.`);
  if (isText && (sign || grouping || align === '=' || (type && type !== 's'))) {
    throw new Error(`this field is text, and the spec is for numbers. The nearest is "${Number(width) || ''}s".`);
  }
  if (type === 's' && kind !== 'text' && kind !== 'any') {
    throw new Error(`this field is a number, and the spec is for text. The nearest is "${text.slice(0, -1)}g".`);
  }
  if (type === 'd' && precision) throw new Error(`type d has no precision. The nearest is "${text.slice(0, -1)}f".`);
  return {
    fill: fill ?? (zero ? '0' : ' '),
    align,
    sign,
    isAlternate: alternate !== undefined,
    padsWithZeros: zero !== undefined,
    width: Number(width),
    grouping,
    precision: precision === undefined ? undefined : Number(precision),
    type,
  };
}

export function formatText(text: string, spec: Spec): string {
  const shown = spec.precision === undefined ? text : truncate(text, spec.precision);
  return spec.width === 0 ? shown : pad(shown, spec.width, ALIGNMENTS[spec.align ?? '<'], spec.fill);
}

/** A value that is not known yet takes the room that the value will. */
export function formatPlaceholder(spec: Spec, kind: ValueKind): string {
  const isNumber = kind === 'any' ? spec.type !== undefined && spec.type !== 's' : kind !== 'text';
  return pad('?', spec.width, ALIGNMENTS[spec.align ?? (isNumber ? '>' : '<')], spec.padsWithZeros ? ' ' : spec.fill);
}

function digitsOf(size: number, { type, precision, isAlternate }: Spec, isFloat: boolean): string {
  if (!Number.isFinite(size)) return Number.isNaN(size) ? 'nan' : 'inf';
  switch (type?.toLowerCase()) {
    case 'd':
      return fixed(size, 0);
    case 'f':
      return fixed(size, precision ?? 6);
    case 'e':
      return exponential(size, precision ?? 6);
    case 'g':
      return general(size, Math.max(1, precision ?? 6), isAlternate);
    case '%':
      return `${fixed(size * 100, precision ?? 6)}%`;
  }
  if (precision === undefined && !isFloat) return plainNumber(size);
  const text = precision === undefined ? String(size) : general(size, precision, isAlternate, precision - 1);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

function group(digits: string, separator: string | undefined): string {
  return separator ? digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(?:\d{3})+$)/g, separator)) : digits;
}

export function formatNumber(value: number, spec: Spec, isFloat: boolean): string {
  const sign = value < 0 ? '-' : spec.sign === '-' ? '' : (spec.sign ?? '');
  let digits = digitsOf(Math.abs(value), spec, isFloat);
  if (spec.type !== undefined && 'FEG'.includes(spec.type)) digits = digits.toUpperCase();
  const align = spec.align ?? (spec.padsWithZeros ? '=' : '>');
  if (align !== '=') return pad(sign + group(digits, spec.grouping), spec.width, ALIGNMENTS[align], spec.fill);
  const room = spec.width - sign.length;
  if (spec.grouping && spec.fill === '0') {
    // Leading zeros are grouped too: 0,001,234.
    const missing = room - cellWidth(group(digits, spec.grouping));
    digits = '0'.repeat(Math.max(0, Math.floor((missing * 3) / 4) - 1)) + digits;
    while (group(digits, spec.grouping).length < room) digits = `0${digits}`;
  }
  return sign + pad(group(digits, spec.grouping), room, 'right', spec.fill);
}
