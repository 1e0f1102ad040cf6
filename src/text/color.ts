import { type Rule, rule } from '../support/checks.js';

type BaseColor = 'black' | 'red' | 'green' | 'yellow' | 'blue' | 'magenta' | 'cyan' | 'white';

/** A name, an index into the 256-colour palette, or `#rgb` / `#rrggbb`. */
export type Color = BaseColor | 'gray' | `${Exclude<BaseColor, 'black'>}Bright` | `#${string}` | number;

/** Bits of colour: none, 16 colours, 256, or any. */
export type ColorDepth = 0 | 4 | 8 | 24;

type Rgb = readonly [red: number, green: number, blue: number];

const BASE = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
const NAMES = [...BASE, 'gray', ...BASE.slice(1).map((name) => `${name}Bright`)];
const HEX = /^#(?:[\da-f]{3}){1,2}$/i;
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];
const MAX_CACHED_CODES = 1000;
const codes = new Map<string, string>();

export const aColor: Rule = rule(`a colour (${NAMES.join(', ')}, 0 to 255, or #rrggbb)`, (value) =>
  typeof value === 'string'
    ? NAMES.includes(value) || HEX.test(value)
    : Number.isInteger(value) && (value as number) >= 0 && (value as number) <= 255,
);

/** xterm's default palette, near enough to choose the closest entry. */
function paletteRgb(index: number): Rgb {
  if (index >= 232) return [8, 8, 8].map((base) => base + (index - 232) * 10) as unknown as Rgb;
  if (index >= 16) return [36, 6, 1].map((step) => CUBE_LEVELS[Math.floor((index - 16) / step) % 6]) as unknown as Rgb;
  if (index === 8) return [127, 127, 127];
  return [1, 2, 4].map((bit) => (index & bit ? (index < 8 ? 205 : 255) : 0)) as unknown as Rgb;
}

function hexRgb(hex: string): Rgb {
  const value = Number.parseInt(hex.length === 4 ? hex.slice(1).replace(/./g, '$&$&') : hex.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

function closestIndex([red, green, blue]: Rgb, from: number, to: number): number {
  let best = from;
  let bestDistance = Number.POSITIVE_INFINITY;
  for (let index = from; index < to; index++) {
    const [r, g, b] = paletteRgb(index);
    const distance = (r - red) ** 2 + (g - green) ** 2 + (b - blue) ** 2;
    if (distance < bestDistance) [best, bestDistance] = [index, distance];
  }
  return best;
}

function parameters(color: Color, depth: ColorDepth, base: number): string {
  let index = typeof color === 'number' ? color : NAMES.indexOf(color);
  if (index < 0) {
    const rgb = hexRgb(color as string);
    if (depth === 24) return `${base + 8};2;${rgb.join(';')}`;
    index = depth === 8 ? closestIndex(rgb, 16, 256) : closestIndex(rgb, 0, 16);
  } else if (index >= 16 && depth === 4) {
    index = closestIndex(paletteRgb(index), 0, 16);
  }
  return index >= 16 ? `${base + 8};5;${index}` : String(base + (index < 8 ? index : index + 52));
}

/** Colours text with the closest colour that the terminal has. */
export function paint(text: string, color: Color | undefined, depth: ColorDepth, isBackground = false): string {
  if (color === undefined || depth === 0 || text === '') return text;
  const base = isBackground ? 40 : 30;
  // A name has one code at every depth, and needs no key to be made for it.
  const key = !isBackground && typeof color === 'string' && color[0] !== '#' ? color : `${color} ${depth} ${base}`;
  let code = codes.get(key);
  if (code === undefined) {
    if (codes.size >= MAX_CACHED_CODES) codes.clear();
    code = `\x1b[${parameters(color, depth, base)}m`;
    codes.set(key, code);
  }
  return code + text + (isBackground ? '\x1b[49m' : '\x1b[39m');
}

/** Faint text. Unlike a grey, it suits any background. */
export function dim(text: string, depth: ColorDepth): string {
  return depth === 0 || text === '' ? text : `\x1b[2m${text}\x1b[22m`;
}
