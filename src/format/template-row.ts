import { cellWidth, pad, truncate } from '../text/cells.js';
import { paint } from '../text/color.js';
import { sanitize } from '../text/sanitize.js';
import { shortenEnd } from '../text/shorten.js';
import type { Template } from './compile/compile.js';
import { Layout, MAX_LINE_WIDTH } from './draw/layout.js';
import type { RowContext } from './draw/row-context.js';
import { stateInWords, stateWord } from './draw/state-words.js';
import type { StatusStyle } from './style/options.js';

function styleStatus(text: string, { align = 'left', fill, background }: StatusStyle, context: RowContext): string {
  const fillsRow =
    Number.isFinite(context.columns) && (align !== 'left' || fill !== undefined || background !== undefined);
  const placed = fillsRow ? pad(text, Math.min(context.columns, MAX_LINE_WIDTH), align, sanitize(fill ?? ' ')) : text;
  return paint(context.paint(placed, context.style.color), background, context.surface.colorDepth, true);
}

/** One row of a template. Its state follows in words, which take a third of the row, and what else is left free. */
export class TemplateRow {
  readonly context: RowContext;
  readonly #indent: number;
  readonly #message: string;
  /** The cells after the indent. */
  readonly #columns: number;
  readonly #layout: Layout;

  /** `labelWidth` is the column, indent included, that the descriptions of all rows end in; 0 for a lone row. */
  constructor(template: Template, context: RowContext, indent: number, labelWidth: number) {
    this.context = context;
    this.#indent = indent;
    this.#message = template.showsState ? '' : stateInWords(context.snapshot);
    this.#columns = context.columns - indent;
    const third = Math.max(stateWord(context.snapshot).length + 1, Math.floor(this.#columns / 3));
    context.columns = this.#columns - cellWidth(this.#ending(Math.min(this.#columns, third)));
    if (labelWidth > indent && !context.style.status) {
      context.labelWidth = labelWidth - indent;
      // A longer description is cut to the column only where that gives a bar more room.
      if (template.isElastic && Number.isFinite(context.columns)) context.descRoom = context.labelWidth;
    }
    this.#layout = new Layout(template.parts, context);
  }

  /** The longest bar that it has room for. One row's message does not shorten the bars of the others. */
  get barRoom(): number {
    return this.#message === '' ? this.#layout.share : Number.POSITIVE_INFINITY;
  }

  /** With `keepsMessage` the row may be longer than its line, and the caller wraps it. */
  draw(maxBarWidth: number, keepsMessage: boolean): string {
    const { context } = this;
    const { status } = context.style;
    const laidOut = this.#layout.finish(maxBarWidth);
    if (laidOut === '' && this.#message === '' && !status) return '';
    const body = status ? styleStatus(truncate(laidOut, context.columns), status, context) : laidOut;
    const ending = this.#message && this.#ending(keepsMessage ? Infinity : this.#columns - cellWidth(body));
    return ' '.repeat(this.#indent) + body + context.paint(ending, context.stateColor(undefined));
  }

  #ending(room: number): string {
    if (this.#message === '') return '';
    const word = stateWord(this.context.snapshot);
    // A few letters of a reason say nothing, unless they are all of it.
    const hasRoom = room > Math.min(word.length + 6, cellWidth(this.#message));
    const text = hasRoom || word === '' ? this.#message : word;
    return shortenEnd(` ${text}`, room, this.context.ellipsis);
  }
}
