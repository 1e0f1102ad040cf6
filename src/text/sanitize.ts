import { spell, UNSAFE } from '../support/control-characters.js';

export const RESET = '\x1b[0m';

/** Colour and style codes (SGR): the only sequences that pass from users' text to the terminal. */
export const STYLE_CODE: RegExp = /\x1b\[[0-9;:]{0,64}m/g;

const STYLE_OR_UNSAFE = new RegExp(`${STYLE_CODE.source}|${UNSAFE.source}`, 'g');

/** Keeps colour codes and spells out every other control character. */
export function sanitize(text: string): string {
  return UNSAFE.test(text) ? text.replace(STYLE_OR_UNSAFE, (match) => (match.length > 1 ? match : spell(match))) : text;
}

export function stripStyles(text: string): string {
  return text.includes('\x1b') ? text.replace(STYLE_CODE, '') : text;
}
