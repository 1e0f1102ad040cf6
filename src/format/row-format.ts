import type { Snapshot } from '../counter/snapshot.js';
import { type Alignment, cellWidth, pad, truncate } from '../text/cells.js';
import { type Color, paint } from '../text/color.js';
import { RESET, sanitize, stripStyles } from '../text/sanitize.js';
import { compile, type Template } from './compile/compile.js';
import { layOut } from './draw/layout.js';
import { RowContext } from './draw/row-context.js';
import type { Viewport } from './draw/viewport.js';
import type { StyleOptions } from './style/options.js';

const WITH_TOTAL = '{l_bar}{bar}{r_bar}';
const WITHOUT_TOTAL = '{desc}: {n_unit} [{elapsed}, {rate_fmt}{postfix}]';
const INDENT = 2;
const ENDS_UNSTYLED = /\x1b\[0?m[^\x1b]*$/;

/** How a status row is placed and coloured. */
export interface StatusStyle {
  align?: Alignment;
  fill?: string;
  background?: Color;
}

export interface RowStyle extends StyleOptions {
  /** Present on status rows. */
  status?: StatusStyle;
}

export function indentOf(depth: number, columns: number): number {
  return Math.min(depth * INDENT, Math.floor(columns / 4));
}

/** The state in words, for terminals and logs without colour. It may take a third of the row. */
function stateMarker(context: RowContext): string {
  const { state, reason } = context.snapshot;
  if (state === 'running' || state === 'done') return '';
  const room = Math.min(context.columns, Math.max(state.length + 1, Math.floor(context.columns / 3)));
  const marker = reason && room > state.length + 6 ? ` ${state}: ${sanitize(reason)}` : ` ${state}`;
  return context.paint(context.shorten(marker, room), context.stateColor(undefined));
}

function styleStatus(text: string, { align = 'left', fill, background }: StatusStyle, context: RowContext): string {
  const fillsRow =
    Number.isFinite(context.columns) && (align !== 'left' || fill !== undefined || background !== undefined);
  const placed = fillsRow ? pad(text, context.columns, align, sanitize(fill ?? ' ')) : text;
  return paint(context.paint(placed, context.style.color), background, context.surface.colorDepth, true);
}

/** A style with its templates compiled: a snapshot goes in, and one safe row that fits comes out. */
export class RowFormat {
  readonly #style: RowStyle;
  readonly #running: Template | undefined;
  readonly #finished: Template | undefined;

  constructor(style: RowStyle) {
    this.#style = style;
    const { format, finishFormat } = style;
    this.#running = format === undefined ? undefined : compile(format, this.#style);
    this.#finished = finishFormat === undefined ? undefined : compile(finishFormat, this.#style);
  }

  /** True when the row moves between updates by more than its clock: it has a spinner, or a bar with no total. */
  isAnimated(hasTotal: boolean): boolean {
    return this.#running !== undefined && (this.#running.isAnimated || !hasTotal);
  }

  /** `labelWidth` is the column, indent included, that the descriptions of all rows end in; 0 for a lone row. */
  render(snapshot: Snapshot, viewport: Viewport, depth = 0, labelWidth = 0): string {
    const context = new RowContext(snapshot, this.#style, viewport);
    const { status } = this.#style;
    const own = (snapshot.state === 'done' && this.#finished) || this.#running;
    const template = own ?? compile(context.total === null ? WITHOUT_TOTAL : WITH_TOTAL);
    const indent = indentOf(depth, context.columns);
    context.columns -= indent;
    const marker = template.showsState ? '' : stateMarker(context);
    context.columns -= cellWidth(marker);
    if (labelWidth > indent && !status) {
      context.labelWidth = labelWidth - indent;
      // A longer description is cut to the column only where that gives a bar more room.
      if (template.isElastic && Number.isFinite(context.columns)) context.descRoom = context.labelWidth;
    }
    const body = layOut(template.parts, context);
    if (body === '' && marker === '' && !status) return '';
    const row =
      ' '.repeat(indent) + (status ? styleStatus(truncate(body, context.columns), status, context) : body) + marker;
    if (viewport.colorDepth === 0) return stripStyles(row);
    return row.includes('\x1b') && !ENDS_UNSTYLED.test(row) ? row + RESET : row;
  }
}
