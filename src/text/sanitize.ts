export const RESET = '\x1b[0m';

/** Colour and style codes (SGR): the only sequences that pass from users' text to the terminal. */
export const STYLE_CODE: RegExp = /\x1b\[[0-9;:]{0,64}m/g;

// Controls, line separators, and the bidirectional overrides that could reorder the rest of a row.
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/;
const STYLE_OR_UNSAFE = new RegExp(`${STYLE_CODE.source}|${UNSAFE.source}`, 'g');
const EACH_UNSAFE = new RegExp(UNSAFE.source, 'g');
const NAMED: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function spell(character: string): string {
  const code = character.charCodeAt(0);
  return NAMED[character] ?? (code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, '0')}`);
}

/** Keeps colour codes and spells out every other control character. */
export function sanitize(text: string): string {
  return UNSAFE.test(text) ? text.replace(STYLE_OR_UNSAFE, (match) => (match.length > 1 ? match : spell(match))) : text;
}

/** Spells out every control character, those of colour codes too. */
export function toPlainText(text: string): string {
  return text.replace(EACH_UNSAFE, spell);
}

export function stripStyles(text: string): string {
  return text.includes('\x1b') ? text.replace(STYLE_CODE, '') : text;
}
