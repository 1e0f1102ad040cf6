import type { Snapshot } from '../../counter/snapshot.js';
import type { Alignment } from '../../text/cells.js';
import type { Color } from '../../text/color.js';

/** What a widget may know of the terminal it is drawn on. */
export interface WidgetContext {
  /** The cells of the whole row; Infinity where lines have no limit, as in a file. */
  readonly columns: number;
  /** True when only ASCII should be drawn. */
  readonly ascii: boolean;
  /** Colours text as well as the terminal can. */
  paint(text: string, color: Color): string;
}

/** One part of a row. */
export interface Widget {
  /** Returns text of at most `width` cells. An elastic widget should fill them. */
  render(snapshot: Snapshot, width: number, context: WidgetContext): string;
  /** Takes an equal share of the room that the fixed widgets leave. */
  readonly elastic?: boolean;
  /** The fewest cells that an elastic widget is of use in. Default 0. */
  readonly minWidth?: number;
  /**
   * On a narrow row the lowest priority is offered fewer cells first, and is dropped if it does not fit them.
   * A widget without a priority stays until the row is cut.
   */
  readonly priority?: number;
}

/** A template, a preset or its name, or a list of templates and widgets. */
export type Format = string | readonly (string | Widget)[];

export type FieldValue = string | number | bigint | boolean | null | undefined | object;

/** Values for a template's own names. A function is asked on every frame. */
export type Fields = Readonly<Record<string, FieldValue | Widget | ((snapshot: Snapshot) => FieldValue)>>;

/** How one segment of a bar looks. */
export interface SegmentStyle {
  /** The colour of this part of the bar. */
  color?: Color;
  /** The character, one cell wide, that fills this part of the bar. */
  char?: string;
}

/** The options that decide how a row looks. */
export interface StyleOptions {
  /** What is counted. `'bytes'` also turns on KiB, MiB and so on. Default `'it'`. */
  unit?: string;
  /** True shows 1.50k for 1500. A number multiplies counts and rates. */
  unitScale?: boolean | number;
  /** The step between prefixes. Default 1000, and 1024 for bytes. */
  unitDivisor?: number;
  /** The colour of the bar. */
  color?: Color;
  /** True draws in ASCII. A string gives the bar's characters from empty to full. */
  ascii?: boolean | string;
  /** The most cells the row may take. Default: the terminal's width. 0 shows the figures without a bar. */
  width?: number;
  /** The look of the row: a preset's name such as `'modern'`, a template, or a list of templates and widgets. */
  format?: Format;
  /** Replaces `format` once the counter is done. */
  finishFormat?: Format;
  /** Values for the template's own names. A function is called on every frame. */
  fields?: Fields;
  /** Named parts of the count, drawn in this order. */
  segments?: Readonly<Record<string, SegmentStyle>>;
}

/** How a status row is placed and coloured. */
export interface StatusStyle {
  align?: Alignment;
  fill?: string;
  background?: Color;
}

export interface RowStyle extends StyleOptions {
  /** Present on status rows. */
  status?: StatusStyle;
  /** For a modern bar in a font that has no thin one. */
  barChars?: string;
}

export function isWidget(value: unknown): value is Widget {
  return typeof value === 'object' && value !== null && typeof (value as Widget).render === 'function';
}
