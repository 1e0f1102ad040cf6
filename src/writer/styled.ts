import { aBoolean, checkOptions, type Rules } from '../support/checks.js';
import { aColor, type Color, type ColorDepth, paint } from '../text/color.js';

/** How `styled()` text looks, where the stream shows colours. */
export interface TextStyle {
  /** The colour of the text. */
  color?: Color;
  /** The colour behind the text. */
  background?: Color;
  /** Heavy or bright. */
  bold?: boolean;
  /** Faint. */
  dim?: boolean;
  /** Slanted. */
  italic?: boolean;
  /** With a line beneath. */
  underline?: boolean;
  /** Flashing, on terminals that allow it. */
  blink?: boolean;
  /** Swaps the colours of text and background. */
  inverse?: boolean;
}

/** What a writer takes as a piece of a line, or as a table's cell. */
export type Text = string | number | bigint | boolean | Styled;

const ON_AND_OFF = {
  bold: [1, 22],
  dim: [2, 22],
  italic: [3, 23],
  underline: [4, 24],
  blink: [5, 25],
  inverse: [7, 27],
};

export const STYLE_RULES: Rules<TextStyle> = {
  color: aColor,
  background: aColor,
  bold: aBoolean,
  dim: aBoolean,
  italic: aBoolean,
  underline: aBoolean,
  blink: aBoolean,
  inverse: aBoolean,
};

/** Text and its style, kept apart so that the text can be escaped and the style still works. */
export interface Styled {
  /** The text, without any style. */
  readonly text: string;
  /** How it is to look. */
  readonly style: TextStyle;
}

/** Gives text a style. Pass the result to a `Writer` as an argument of its own, not inside a template literal. */
export function styled(text: string | number, style: TextStyle): Styled {
  // Inside a template literal the style is lost, but the text is not.
  const plain = { toString: (): string => String(text) };
  return { ...plain, text: String(text), style: checkOptions('style', style, STYLE_RULES) };
}

export function applyStyle(text: string, given: TextStyle, depth: ColorDepth): string {
  // It may be an object of the user's that never passed `styled()`.
  const style = checkOptions('style', given, STYLE_RULES);
  let result = paint(paint(text, style.color, depth), style.background, depth, true);
  for (const [name, [on, off]] of Object.entries(ON_AND_OFF)) {
    if (depth > 0 && style[name as keyof TextStyle]) result = `\x1b[${on}m${result}\x1b[${off}m`;
  }
  return result;
}
