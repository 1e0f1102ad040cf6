import { loadStringWidth } from '../support/lazy-packages.js';
import { STYLE_CODE, stripStyles } from './sanitize.js';

// Anything but Latin, Greek and Cyrillic letters and the glyphs of our own bars and spinners.
const MAYBE_NOT_ONE_CELL =
  /[^ -~\u00a0-\u00ac\u00ae-\u024f\u0391-\u03c9\u0400-\u045f\u2010-\u2026\u2190-\u2199\u23ba-\u23bd\u2500-\u25fc\u2713\u2717\u2800-\u28ff]/;
const UNUSUAL = `(?:(?!\\x1b)${MAYBE_NOT_ONE_CELL.source})+`;
/** Words of characters whose width takes looking up. */
export const UNUSUAL_RUN: RegExp = new RegExp(`${UNUSUAL}(?: +${UNUSUAL})*`, 'g');
/** Joins consonants of Indic scripts into one grapheme. Terminals still give each of them a cell. */
const VIRAMA = /[\u094d\u09cd\u0acd\u0b4d\u0c4d\u0d4d]/g;
const STYLE_SPLITTER = new RegExp(`(${STYLE_CODE.source})`);
const CACHE_SIZE = 2000;
const MAX_CACHED_LENGTH = 500;

const measured = new Map<string, number>();
let stringWidth: ((text: string) => number) | undefined;
let segmenter: Intl.Segmenter | undefined;

/** True when each UTF-16 unit fills exactly one cell, so that an index is a column. */
export function isSimple(text: string): boolean {
  return !MAYBE_NOT_ONE_CELL.test(text);
}

/** The cells that sanitized text fills. string-width is slow to load, so only text that needs it loads it. */
export function cellWidth(text: string): number {
  if (isSimple(text)) return text.length;
  const bare = stripStyles(text);
  if (isSimple(bare)) return bare.length;
  let width = measured.get(bare);
  if (width === undefined) {
    stringWidth ??= loadStringWidth();
    width = stringWidth(bare.replace(VIRAMA, ''));
    if (measured.size >= CACHE_SIZE) measured.clear();
    if (bare.length <= MAX_CACHED_LENGTH) measured.set(bare, width);
  }
  return width;
}

export function* graphemes(text: string): Generator<string> {
  if (isSimple(text)) return yield* text;
  segmenter ??= new Intl.Segmenter();
  for (const { segment } of segmenter.segment(text)) yield segment;
}

/** Cuts between graphemes. Colour codes past the cut stay, so that a colour still ends where it did. */
export function truncate(text: string, width: number, ellipsis = ''): string {
  if (cellWidth(text) <= width) return text;
  const mark = width >= ellipsis.length ? ellipsis : '';
  let room = Math.max(0, width - mark.length);
  if (isSimple(text)) return text.slice(0, room) + mark;
  let kept = '';
  let isCut = false;
  for (const [index, piece] of text.split(STYLE_SPLITTER).entries()) {
    if (index % 2 === 1) kept += piece;
    else if (!isCut) {
      for (const grapheme of graphemes(piece)) {
        room -= cellWidth(grapheme);
        isCut = room < 0;
        kept += isCut ? mark : grapheme;
        if (isCut) break;
      }
    }
  }
  return kept;
}

/** Exactly `width` cells of a repeated pattern; spaces make up for a wide character that does not fit. */
export function repeatToWidth(pattern: string, width: number): string {
  if (width <= 0) return '';
  const step = cellWidth(pattern);
  if (step === 1) return pattern.repeat(width);
  const filled = step === 0 ? '' : truncate(pattern.repeat(Math.ceil(width / step)), width);
  return filled + ' '.repeat(Math.max(0, width - cellWidth(filled)));
}

export type Alignment = 'left' | 'center' | 'right';

export function pad(text: string, width: number, align: Alignment = 'left', fill = ' '): string {
  const room = width - cellWidth(text);
  if (room <= 0) return text;
  const before = align === 'left' ? 0 : align === 'right' ? room : Math.floor(room / 2);
  return repeatToWidth(fill, before) + text + repeatToWidth(fill, room - before);
}
