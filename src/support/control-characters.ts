// Controls, line separators, and the bidirectional overrides that could reorder the rest of a row.
export const UNSAFE: RegExp = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/;
const EACH_UNSAFE = new RegExp(UNSAFE.source, 'g');
const NAMED: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const ISOLATE = /[\u2066-\u2069]/;

/**
 * A control character as visible text, such as `\n` or `\x1b`. Direction isolates are left out instead, since
 * translation libraries put them around ordinary words.
 */
export function spell(character: string): string {
  if (ISOLATE.test(character)) return '';
  const code = character.charCodeAt(0);
  return NAMED[character] ?? (code > 0xff ? `\\u${code.toString(16)}` : `\\x${code.toString(16).padStart(2, '0')}`);
}

/** Spells out every control character, those of colour codes too. */
export function toPlainText(text: string): string {
  return text.replace(EACH_UNSAFE, spell);
}
