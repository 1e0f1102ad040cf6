import { loadStringWidth } from '../support/lazy-packages.js';
import { STYLE_CODE, stripStyles } from './sanitize.js';

// Anything but Latin, Greek and Cyrillic letters and the glyphs of our own bars and spinners.
const MAYBE_NOT_ONE_CELL =
  /[^ -~\u00a0-\u00ac\u00ae-\u024f\u0391-\u03c9\u0400-\u045f\u2010-\u2026\u2190-\u2199\u23ba-\u23bd\u2500-\u25fc\u2713\u2717\u2800-\u28ff]/;
const UNUSUAL_CHARACTER = new RegExp(MAYBE_NOT_ONE_CELL.source.replace('[^', '[^\\x1b'));
const UNUSUAL = `${UNUSUAL_CHARACTER.source}+`;
/** Words of characters whose width takes looking up. */
export const UNUSUAL_RUN: RegExp = new RegExp(`${UNUSUAL}(?: +${UNUSUAL})*`, 'g');
/** Joins consonants of Indic scripts into one grapheme. Terminals still give each of them a cell. */
const VIRAMA = /[\u094d\u09cd\u0acd\u0b4d\u0c4d\u0d4d]/g;
/** Splitting by it gives text and colour codes in turn. */
export const STYLE_SPLITTER: RegExp = new RegExp(`(${STYLE_CODE.source})`);
const MAX_CACHED_CHARACTERS = 200_000;
/** Before Node 22 the time that `Intl.Segmenter` takes grows with the square of the length, so it gets pieces. */
const PIECE_LENGTH = 256;

const measured = new Map<string, number>();
let cachedCharacters = 0;
let stringWidth: ((text: string) => number) | undefined;
let segmenter: Intl.Segmenter | undefined;

/** True when each UTF-16 unit fills exactly one cell, so that an index is a column. */
export function isSimple(text: string): boolean {
  return !MAYBE_NOT_ONE_CELL.test(text);
}

/** The same for sanitized text that may have colour codes. */
export function isSimpleButForStyles(text: string): boolean {
  return !UNUSUAL_CHARACTER.test(text);
}

/** The cells that sanitized text fills. string-width is slow to load, so only text that needs it loads it. */
export function cellWidth(text: string): number {
  if (isSimple(text)) return text.length;
  const bare = stripStyles(text);
  if (isSimple(bare)) return bare.length;
  let width = measured.get(bare);
  if (width === undefined) {
    stringWidth ??= loadStringWidth();
    width = 0;
    for (const piece of piecesOf(bare))
      width += isSimple(piece) ? piece.length : stringWidth(piece.replace(VIRAMA, ''));
    cachedCharacters += bare.length;
    if (cachedCharacters > MAX_CACHED_CHARACTERS) {
      measured.clear();
      cachedCharacters = bare.length;
    }
    measured.set(bare, width);
  }
  return width;
}

function segmentsOf(text: string): Intl.Segments {
  segmenter ??= new Intl.Segmenter();
  return segmenter.segment(text);
}

/** Short pieces that end between graphemes. */
function* piecesOf(text: string): Generator<string> {
  let start = 0;
  while (text.length - start > PIECE_LENGTH) {
    // Two more units, so that the character at the limit is whole.
    const length = segmentsOf(text.slice(start, start + PIECE_LENGTH + 2)).containing(PIECE_LENGTH)?.index;
    const end = start + (length || PIECE_LENGTH);
    yield text.slice(start, end);
    start = end;
  }
  yield text.slice(start);
}

export function* graphemes(text: string): Generator<string> {
  if (isSimple(text)) return yield* text;
  for (const piece of piecesOf(text)) {
    if (isSimple(piece)) yield* piece;
    else for (const { segment } of segmentsOf(piece)) yield segment;
  }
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
