import {
  aBoolean,
  aNumber,
  aPositiveNumber,
  aString,
  check,
  checkOptions,
  numberRule,
  type Rules,
  rule,
} from '../support/checks.js';
import { aColor, type Color } from '../text/color.js';
import { sanitize } from '../text/sanitize.js';
import { compile } from './compile/compile.js';
import type { Part } from './draw/part.js';
import type { RowContext } from './draw/row-context.js';
import { MAX_FIELD_WIDTH } from './parse/spec.js';
import type { Widget } from './style/options.js';
import { aCell, aCharSet } from './style/rules.js';
import { barPart } from './widgets/bar.js';
import { SPINNERS, type SpinnerName, spinnerPart } from './widgets/spinner.js';

/** The options of `widgets.bar()`. */
export interface BarOptions {
  /** From empty, through the partly filled cells, to full: `' #'`, `'-='`, `' ░▒▓█'`. */
  chars?: string;
  /** The left edge, such as `'['`. */
  left?: string;
  /** The right edge, such as `']'`. */
  right?: string;
  /** The character at the head of the filled part. */
  tip?: string;
  /** Fills from the right. */
  reverse?: boolean;
  /** Bounces even when there is a total. */
  bounce?: boolean;
  /** Cells between the edges. Default: elastic. */
  width?: number;
  /** The colour of the filled part. */
  color?: Color;
  /** The colour of the empty part. */
  emptyColor?: Color;
  /** On a narrow row, the lowest priority gives way first. Without one, the widget stays. */
  priority?: number;
}

/** The options of `widgets.spinner()`. */
export interface SpinnerOptions {
  /** A built-in set, or your own frames. Default `'braille'`. */
  frames?: SpinnerName | readonly string[];
  /** Shown once the counter is done. */
  final?: string;
  /** Maps the frames to the progress, where they would otherwise cycle. */
  progress?: boolean;
  /** How long each frame shows. */
  intervalMs?: number;
  /** On a narrow row, the lowest priority gives way first. Without one, the widget stays. */
  priority?: number;
}

/** The options of `widgets.text()`. */
export interface TextOptions {
  /** The colour of the text. */
  color?: Color;
  /** On a narrow row, the lowest priority gives way first. Without one, the widget stays. */
  priority?: number;
}

export interface Widgets {
  /** A bar with characters, edges and colours of your own. */
  bar(options?: BarOptions): Widget;
  /** A spinner, with built-in frames or your own. */
  spinner(options?: SpinnerOptions): Widget;
  /** A template of built-in fields as one fixed widget, so that it can have a colour and a priority. */
  text(template: string, options?: TextOptions): Widget;
}

const TEXT_RULES: Rules<TextOptions> = { color: aColor, priority: aNumber };

const BAR_RULES: Rules<BarOptions> = {
  ...TEXT_RULES,
  chars: aCharSet,
  left: aString,
  right: aString,
  tip: aCell,
  reverse: aBoolean,
  bounce: aBoolean,
  width: numberRule(
    `a whole number up to ${MAX_FIELD_WIDTH}`,
    (n) => Number.isInteger(n) && n >= 0 && n <= MAX_FIELD_WIDTH,
  ),
  emptyColor: aColor,
};

const SPINNER_RULES: Rules<SpinnerOptions> = {
  frames: rule(`a list of strings, or one of ${Object.keys(SPINNERS).join(', ')}`, (value) =>
    Array.isArray(value)
      ? value.length > 0 && value.every((frame) => typeof frame === 'string')
      : typeof value === 'string' && Object.hasOwn(SPINNERS, value),
  ),
  final: aString,
  progress: aBoolean,
  intervalMs: aPositiveNumber,
  priority: aNumber,
};

// The public `WidgetContext` is a narrow view of the `RowContext` that every widget is handed.
function toWidget({ draw, elastic, minWidth }: Part, priority: number | undefined): Widget {
  return { elastic, minWidth, priority, render: (_snapshot, width, context) => draw(context as RowContext, width) };
}

/** Makes parts of a row, for a `format` list or for `fields`. */
export const widgets: Readonly<Widgets> = Object.freeze({
  bar(options?: BarOptions): Widget {
    const { width, left = '', right = '', priority, ...look } = checkOptions<BarOptions>('bar', options, BAR_RULES);
    return toWidget(barPart(look, width, sanitize(left), sanitize(right)), priority);
  },

  spinner(options?: SpinnerOptions): Widget {
    const { frames = 'braille', priority, ...look } = checkOptions<SpinnerOptions>('spinner', options, SPINNER_RULES);
    return toWidget(
      spinnerPart({ ...look, frames: typeof frames === 'string' ? frames : frames.map(sanitize) }),
      priority,
    );
  },

  text(template: string, options?: TextOptions): Widget {
    check('the template', template, aString);
    const { color, priority } = checkOptions<TextOptions>('text', options, TEXT_RULES);
    const { parts } = compile(template);
    if (parts.some((part) => part.elastic)) {
      throw new TypeError(
        'footlights: a text widget is fixed. Give its bar a width, or put the bar beside it in the list.',
      );
    }
    const draw = (context: RowContext, width: number): string =>
      context.paint(parts.map((part) => part.draw(context, width)).join(''), color);
    return toWidget({ draw }, priority);
  },
});
