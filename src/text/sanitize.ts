import { spell, UNSAFE } from '../support/control-characters.js';

export const RESET = '\x1b[0m';

/** Colour and style codes (SGR): the only sequences that pass from users' text to the terminal. */
export const STYLE_CODE: RegExp = /\x1b\[[0-9;:]{0,64}m/g;

const STYLE_OR_UNSAFE = new RegExp(`${STYLE_CODE.source}|${UNSAFE.source}`, 'g');

/** The most UTF-16 units of one text that are shown. */
export const MAX_TEXT_LENGTH = 4096;
const HALF_CHARACTER_AT_END = /(?:[\ud800-\udbff]|\x1b(?:\[[0-9;:]*)?)$/;
const HALF_CHARACTER_AT_START = /^[\udc00-\udfff]/;

/** Leaves out the middle of a text that is over the limit, at a cost that does not depend on its length. */
function clip(text: string): string {
  if (text.length <= MAX_TEXT_LENGTH) return text;
  const kept = MAX_TEXT_LENGTH / 2 - 2;
  const start = text.slice(0, kept).replace(HALF_CHARACTER_AT_END, '');
  return `${start}...${text.slice(-kept).replace(HALF_CHARACTER_AT_START, '')}`;
}

/** Cuts text to the limit, keeps its colour codes, drops direction isolates and spells out every other control. */
export function sanitize(text: string): string {
  const clipped = clip(text);
  return UNSAFE.test(clipped)
    ? clipped.replace(STYLE_OR_UNSAFE, (match) => (match.length > 1 ? match : spell(match)))
    : clipped;
}

export function stripStyles(text: string): string {
  return text.includes('\x1b') ? text.replace(STYLE_CODE, '') : text;
}
