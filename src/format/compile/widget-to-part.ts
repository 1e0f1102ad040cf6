import { suggest } from '../../support/nearest.js';
import { warnThrown } from '../../support/warn.js';
import { repeatToWidth, truncate } from '../../text/cells.js';
import { sanitize } from '../../text/sanitize.js';
import type { Part } from '../draw/part.js';
import { MAX_FIELD_WIDTH } from '../parse/spec.js';
import type { Widget } from '../style/options.js';
import { ASCII_CHARS, type BarLook, barPart, SMOOTH_CHARS, THIN_BAR } from '../widgets/bar.js';
import { SPINNERS, type SpinnerName, spinnerPart } from '../widgets/spinner.js';

const BAR_SPEC = /^(-?\d+)?([aub])?$/;
const BAR_TYPES: Readonly<Record<string, string>> = { a: ASCII_CHARS, u: SMOOTH_CHARS, b: '  ' };

/** The cells that `{bar:10}` fixes; 0 for any other spec. */
export function fixedBarWidth(spec: string): number {
  return Math.max(0, Number(BAR_SPEC.exec(spec)?.[1] ?? 0));
}

function barField(look: BarLook, spec: string, fixedBars: number): Part {
  const match = BAR_SPEC.exec(spec);
  if (!match) {
    const nearest = /-?\d+/.exec(spec)?.[0] ?? 'a';
    throw new Error(`a bar's spec is [width][a, u or b]. The nearest is "${nearest}".`);
  }
  const width = match[1] === undefined ? undefined : Number(match[1]);
  if (Math.abs(width ?? 0) > MAX_FIELD_WIDTH) throw new Error(`a width can be ${MAX_FIELD_WIDTH} at most.`);
  const typedLook = match[2] === undefined ? look : { chars: BAR_TYPES[match[2]] };
  if (width === undefined || width >= 0) return barPart(typedLook, width);
  // tqdm takes a negative width from the room that all the bars have together.
  return { ...barPart(typedLook), minWidth: 0, spare: -width - fixedBars };
}

function spinnerField(name: string, progress: boolean): Part {
  if (!Object.hasOwn(SPINNERS, name))
    throw new Error(`there is no such spinner.${suggest(name, Object.keys(SPINNERS))}`);
  return spinnerPart({ frames: name as SpinnerName, progress });
}

function fillPart(pattern: string): Part {
  const safePattern = sanitize(pattern);
  return {
    elastic: true,
    draw: ({ style }, width) => repeatToWidth(safePattern || sanitize(style.status?.fill ?? '') || ' ', width),
  };
}

/** The built-in widgets that a template can name. Each takes the field's spec. */
export const WIDGET_FIELDS: Readonly<Record<string, (spec: string, fixedBars: number) => Part>> = {
  bar: (spec, fixedBars) => barField({}, spec, fixedBars),
  thin_bar: (spec, fixedBars) => barField(THIN_BAR, spec, fixedBars),
  spinner: (spec) => spinnerField(spec || 'braille', false),
  gauge: (spec) => spinnerField(spec || 'pie', true),
  fill: fillPart,
};

/** Holds a widget to the rules: its text is made safe, it keeps to its share, and it cannot throw. */
export function widgetPart(widget: Widget, culprit: string): Part {
  const { elastic, minWidth, priority } = widget;
  return {
    elastic,
    isAnimated: true,
    minWidth: Math.min(Math.ceil(Number(minWidth)) || 0, MAX_FIELD_WIDTH),
    priority,
    draw(context, width) {
      try {
        const text = sanitize(String(widget.render(context.snapshot, width, context)));
        return elastic ? truncate(text, width) : text;
      } catch (error) {
        warnThrown(culprit, error);
        return '?';
      }
    },
  };
}
