// Ways to make sanitized text fit. All cut between graphemes and keep every colour code.
import { cellWidth, graphemes, isSimple, STYLE_SPLITTER, truncate } from './cells.js';
import { RESET, STYLE_CODE, stripStyles } from './sanitize.js';

const NUMBER_AT_END = /(?<![\d.,:/])\d[\d.,:/]*$/;
const NUMBER_GOES_ON = /^[.,:/]?\d|^[%a-zA-Z]/;
/** More UTF-16 units than any grapheme that people type has for each of its cells. */
const MAX_UNITS_PER_CELL = 8;
const MAX_SHORTENED = 200;

/** Finding graphemes is slow, and a label is the same from frame to frame. */
const shortened = new Map<string, string>();

/** Cuts the end off, and with it a number that would be left in part and so read as another. */
export function shortenEnd(text: string, width: number, ellipsis: string): string {
  if (cellWidth(text) <= width) return text;
  const mark = width >= ellipsis.length ? ellipsis : '';
  const bare = stripStyles(text);
  const kept = truncate(bare, width - mark.length);
  const whole = NUMBER_GOES_ON.test(bare.slice(kept.length)) ? kept.replace(NUMBER_AT_END, '') : kept;
  return replaceRange(text, whole.length, bare.length, mark);
}

/** Cuts the middle out, since names of files differ at both ends. */
export function shortenMiddle(text: string, width: number, ellipsis: string): string {
  if (cellWidth(text) <= width) return text;
  if (width < ellipsis.length + 2) return truncate(text, width);
  if (isSimple(text)) return withoutMiddle(text, width, ellipsis);
  const key = `${width}${ellipsis}${text}`;
  if (shortened.size >= MAX_SHORTENED) shortened.clear();
  if (!shortened.has(key)) shortened.set(key, withoutMiddle(text, width, ellipsis));
  return shortened.get(key) as string;
}

function withoutMiddle(text: string, width: number, ellipsis: string): string {
  const bare = stripStyles(text);
  const room = width - ellipsis.length;
  const start = truncate(bare, Math.max(1, Math.floor(room / 2)));
  return replaceRange(text, start.length, bare.length - endOf(bare, room - cellWidth(start)).length, ellipsis);
}

function endOf(bare: string, width: number): string {
  const last = bare.slice(-(width + 2) * MAX_UNITS_PER_CELL);
  if (isSimple(last)) return last.slice(last.length - width);
  let end = '';
  let room = width;
  for (const grapheme of [...graphemes(last)].reverse()) {
    room -= cellWidth(grapheme);
    if (room < 0) break;
    end = grapheme + end;
  }
  return end;
}

/** `from` and `to` are offsets in the text without its colour codes. */
function replaceRange(text: string, from: number, to: number, replacement: string): string {
  let offset = 0;
  const pieces = text.split(STYLE_SPLITTER).map((piece, index) => {
    if (index % 2 === 1) return piece;
    const start = offset;
    offset += piece.length;
    const inserted = start <= from && from < offset ? replacement : '';
    return piece.slice(0, Math.max(0, from - start)) + inserted + piece.slice(Math.max(0, to - start));
  });
  return pieces.join('');
}

/** Only the codes since the last full reset matter, and of those the last few. */
function stylesOf(text: string): string {
  const codes = text.slice(Math.max(0, text.lastIndexOf(RESET))).match(STYLE_CODE) ?? [];
  return codes.slice(-16).join('');
}

/**
 * Breaks text into lines, at spaces where it can, and not within `phrase` if that fits on a line. Lines after the first
 * are indented, and each starts its colours anew.
 */
export function wrap(text: string, width: number, indent: number, phrase: string): string[] {
  const margin = ' '.repeat(Math.min(indent, Math.floor(width / 4)));
  const unbroken = phrase && cellWidth(phrase) <= width - margin.length ? ` ${stripStyles(phrase)}` : undefined;
  const lines: string[] = [];
  for (let rest = text, start = ''; ; start = margin) {
    const bare = stripStyles(rest);
    const { length } = truncate(bare.slice(0, (width + 2) * MAX_UNITS_PER_CELL), width - start.length);
    if (length === bare.length || length === 0) return [...lines, start + truncate(rest, width - start.length)];
    const beforePhrase = unbroken === undefined ? -1 : bare.lastIndexOf(unbroken, length);
    const space = beforePhrase > 0 ? beforePhrase : bare.lastIndexOf(' ', length);
    const [from, to] = beforePhrase > 0 || space > length / 2 ? [space, space + 1] : [length, length];
    const [line = '', after = ''] = replaceRange(rest, from, to, '\n').split('\n');
    lines.push(start + line);
    rest = stylesOf(line) + after;
  }
}
