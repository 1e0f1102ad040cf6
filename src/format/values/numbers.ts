/** `toFixed`, except that an exact tie goes to the even digit as in Python, and that it never uses an exponent. */
export function fixed(value: number, digits: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (Math.abs(value) >= 1e21) return BigInt(value) + (digits > 0 ? `.${'0'.repeat(digits)}` : '');
  // A double lies halfway between two decimals just when this product is an odd integer.
  if (Math.abs(value * 2 ** (digits + 1)) % 2 === 1) {
    const roundedDown = value.toFixed(digits + 1).slice(0, digits === 0 ? -2 : -1);
    if (Number(roundedDown.at(-1)) % 2 === 0) return roundedDown;
  }
  return value.toFixed(digits);
}

/** Python's `e` type: ties to even, and two exponent digits at least. */
export function exponential(value: number, digits: number): string {
  // Only a value whose next digit is a 5 can be a tie, and a hundred digits are slow to get.
  const mayBeTie = value.toExponential(digits + 1).includes('5e');
  const [exact = '', exponent] = value.toExponential(mayBeTie ? 100 : digits + 1).split('e');
  const keep = exact.indexOf('.') + 1 + digits;
  const roundedDown = exact.slice(0, digits === 0 ? keep - 1 : keep);
  const isTieToEven = /^50*$/.test(exact.slice(keep)) && Number(roundedDown.at(-1)) % 2 === 0;
  return (isTieToEven ? `${roundedDown}e${exponent}` : value.toExponential(digits)).replace(/e([+-])(\d)$/, 'e$10$2');
}

/** Python's `g` type: so many significant digits, with an exponent only for very large and small values. */
export function general(value: number, precision: number, keepsZeros = false, fixedBelow: number = precision): string {
  const digits = Math.max(1, precision);
  const scientific = exponential(value, digits - 1);
  const exponent = Number(scientific.slice(scientific.indexOf('e') + 1));
  const text = exponent >= -4 && exponent < fixedBelow ? fixed(value, digits - 1 - exponent) : scientific;
  return keepsZeros || !text.includes('.') ? text : text.replace(/\.?0*(e.*)?$/, '$1');
}

/** A count as it is, without the noise that adding fractions leaves (0.1 + 0.2). */
export function plainNumber(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(12)));
}

/** Three significant digits, unless the whole number is no longer. */
export function compact(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  const short = general(value, 3).replace(/e([+-])0/, 'e$1');
  const whole = String(value);
  return short.length < whole.length ? short : whole;
}

const SI_PREFIXES = ['', 'k', 'M', 'G', 'T', 'P', 'E', 'Z', 'Y'];
const IEC_PREFIXES = ['', 'Ki', 'Mi', 'Gi', 'Ti', 'Pi', 'Ei', 'Zi', 'Yi'];

/** Three digits and a prefix: 1.50k, 15.0M, 150G. */
export function scaled(value: number, divisor: number, prefixes: readonly string[] = SI_PREFIXES): string {
  let rest = value;
  let power = 0;
  for (; Math.abs(rest) >= 999.5 && power < prefixes.length - 1; power++) rest /= divisor;
  const size = Math.abs(rest);
  return fixed(rest, size < 9.995 ? 2 : size < 99.95 ? 1 : 0) + prefixes[power];
}

/** The power of the divisor that leaves at most three whole digits, and its prefix. */
export function prefixOf(value: number, scale: Scale): { size: number; prefix: string } {
  const [divisor, prefixes] = scale === 'iec' ? [1024, IEC_PREFIXES] : [1000, SI_PREFIXES];
  let power = 0;
  while (Math.abs(value) / divisor ** power >= 999.5 && power < prefixes.length - 1) power++;
  return { size: divisor ** power, prefix: prefixes[power] as string };
}

/** 1,081 */
export function grouped(value: number): string {
  const text = plainNumber(value);
  if (Math.abs(value) < 1000 || Math.abs(value) >= 1e21) return text;
  const firstDigit = value < 0 ? 1 : 0;
  let end = text.includes('.') ? text.indexOf('.') : text.length;
  let rest = text.slice(end);
  for (; end > firstDigit + 3; end -= 3) rest = `,${text.slice(end - 3, end)}${rest}`;
  return text.slice(0, end) + rest;
}

export type Scale = 'si' | 'iec';

/** Like `scaled`, with the standard's own prefixes, and small whole numbers left whole. */
export function withPrefix(value: number, scale: Scale): string {
  if (Number.isInteger(value) && Math.abs(value) < 1000) return String(value);
  return scale === 'iec' ? scaled(value, 1024, IEC_PREFIXES) : scaled(value, 1000);
}
