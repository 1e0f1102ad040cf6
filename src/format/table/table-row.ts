import { cellWidth } from '../../text/cells.js';
import { shortenEnd } from '../../text/shorten.js';
import type { RowContext } from '../draw/row-context.js';
import { type Cells, COLUMNS, type Content, type Look, type Widths } from './look.js';
import type { Plan } from './plan.js';

/** A note that would be cut to fewer cells than this says nothing. */
const SHORTEST_NOTE = 4;
/** The bar gives way to this much of a message. */
const READABLE_MESSAGE = 24;
/** A row gives up its rate when its postfix would be cut to fewer cells than this. */
const READABLE_POSTFIX = 40;
const GAP = 2;
/** What a row gives up for its message, in order. Once it has ended, how far it came says more than the time left. */
const SHED = ['rate', 'elapsed', 'counts', 'remaining'] as const;
const SHED_WHEN_OVER = ['rate', 'remaining', 'elapsed', 'counts'] as const;

/** What a row shows once it fits. */
type Fitted = Pick<Cells, 'widths' | 'postfix' | 'message' | 'inset'> & { readonly barWidth: number };

/** One row of a built-in format. What it must give up for its own postfix or message, no other row does. */
export class TableRow {
  readonly look: Look;
  readonly context: RowContext;
  readonly indent: number;
  readonly content: Content;
  /** The cells that its figures fill. */
  readonly widths: Widths;

  constructor(look: Look, context: RowContext, indent: number, content: Content = look.content(context)) {
    this.look = look;
    this.context = context;
    this.indent = indent;
    this.content = content;
    const { rate, elapsed, counts, remaining, percentage } = this.content.figures;
    this.widths = {
      rate: cellWidth(rate),
      elapsed: elapsed.length,
      counts: cellWidth(counts),
      remaining: remaining.length,
      percentage: percentage.length,
    };
  }

  /** The cells of its postfix and message, with what sets them apart. */
  get noteWidth(): number {
    const { postfix, message } = this.content;
    return (postfix ? cellWidth(postfix) + GAP : 0) + (message ? cellWidth(message) + GAP : 0);
  }

  /** The cells of the row apart from its label, and from the text of its bar, postfix and message. */
  measure(widths: Widths, hasLabel: boolean, hasBar: boolean, hasPostfix = false, hasMessage = false): number {
    const { look, context } = this;
    const figures = { ...this.content.figures };
    // Blanks at the end of a row are left out, and would not be counted.
    for (const column of COLUMNS) figures[column] ||= '0';
    const [bar, postfix, message] = [hasBar ? 'x' : '', hasPostfix ? 'x' : '', hasMessage ? 'x' : ''];
    context.descRoom = 0;
    const head = look.head(context, Number(hasLabel));
    const body = look.body(context, {
      isInColumns: this.content.isInColumns,
      figures,
      widths,
      bar,
      postfix,
      message,
      inset: 0,
    });
    return cellWidth(head + body) - Number(hasLabel) - (bar + postfix + message).length;
  }

  /** With `keepsMessage` the row may be longer than its line, and the caller wraps it. */
  draw(plan: Plan, keepsMessage: boolean): string {
    const { brief, figures } = this.content;
    const row = this.#fit(plan, keepsMessage);
    if (brief === undefined || (row.includes(figures.counts) && row.includes(figures.remaining))) return row;
    return new TableRow(this.look, this.context, this.indent, brief).draw(plan, keepsMessage);
  }

  withoutMessage(): TableRow {
    return new TableRow(this.look, this.context, this.indent, { ...this.content, message: '' });
  }

  #fit(plan: Plan, keepsMessage: boolean): string {
    const { look, context } = this;
    const { isInColumns, postfix, message } = this.content;
    const label = isInColumns ? plan.label : this.#freeLabel(plan);
    const indent = Math.min(this.indent, Math.max(label - context.descWidth, Math.floor(label / 2)));
    context.descRoom = label - indent;
    const head = ' '.repeat(indent) + look.head(context, label - indent);
    const widths = isInColumns ? plan.widths : this.widths;
    const whole = { barWidth: isInColumns ? plan.bar : 0, widths, postfix, message, inset: 0 };
    const row = head + this.#body(whole);
    if ((isInColumns && postfix === '' && message === '') || cellWidth(row) <= context.columns) return row;
    const canInset = isInColumns && look.hasInset && !keepsMessage;
    const inset = canInset && this.#inset(whole, this.#roomFor(label, whole, false, false));
    return head + this.#body(inset || this.#shed(label, whole, keepsMessage, canInset));
  }

  #body({ barWidth, widths, postfix, message, inset }: Fitted): string {
    const { look, context } = this;
    const { isInColumns, figures } = this.content;
    const bar = look.bar(context, barWidth);
    return look.body(context, { isInColumns, figures, widths, bar, postfix, message, inset });
  }

  /** With no bar to keep in line, a label can pass its column, for as long as that costs the row nothing. */
  #freeLabel(plan: Plan): number {
    const { columns, descWidth } = this.context;
    const whole = descWidth === 0 ? 0 : this.indent + descWidth;
    if (whole <= plan.label) return Math.max(plan.label, Math.min(this.indent, columns));
    const rest = this.measure(this.widths, true, false) + this.noteWidth;
    return Math.min(whole, Math.max(plan.label, columns - Math.min(rest, Math.ceil(columns / 2))));
  }

  #roomFor(label: number, { widths, barWidth }: Fitted, hasPostfix: boolean, hasMessage: boolean): number {
    return (
      this.context.columns - label - barWidth - this.measure(widths, label > 0, barWidth > 0, hasPostfix, hasMessage)
    );
  }

  #cut(text: string, room: number): string {
    return room >= Math.min(SHORTEST_NOTE, cellWidth(text)) ? shortenEnd(text, room, this.context.ellipsis) : '';
  }

  /** Puts the notes in the place of the rate, and of the counts if need be, where that is more room than at the end. */
  #inset(whole: Fitted, free: number): Fitted | undefined {
    const { widths, postfix, message } = whole;
    const [rate, counts] = [widths.rate && widths.rate + GAP, widths.counts && widths.counts + GAP];
    const inset = rate >= this.noteWidth ? rate : rate + counts;
    const room = inset - (message ? cellWidth(message) + GAP : 0);
    if (inset <= free || room < 0) return undefined;
    const rest = { ...widths, counts: inset > rate ? 0 : widths.counts };
    return { ...whole, widths: rest, inset, postfix: postfix && this.#cut(postfix, room - GAP) };
  }

  /** Gives up the rate for a postfix, and whatever it takes for a message. */
  #shed(label: number, whole: Fitted, keepsMessage: boolean, keepsRate: boolean): Fitted {
    const { isInColumns, postfix, message } = this.content;
    const fitted = { ...whole, widths: { ...whole.widths } };
    const messageWidth = keepsMessage ? 0 : cellWidth(message);
    const room = (hasPostfix: boolean): number => this.#roomFor(label, fitted, hasPostfix, messageWidth > 0);
    const postfixWidth = Math.min(cellWidth(postfix), READABLE_POSTFIX);
    if (!keepsRate && room(postfix !== '') < messageWidth + postfixWidth) fitted.widths.rate = 0;
    for (const column of this.context.isOver && isInColumns ? SHED_WHEN_OVER : SHED) {
      if (fitted.widths[column] > 0 && room(false) < messageWidth) fitted.widths[column] = 0;
    }
    if (room(false) < Math.min(messageWidth, READABLE_MESSAGE)) fitted.barWidth = 0;
    fitted.postfix = postfix && this.#cut(postfix, room(true) - messageWidth);
    if (message && !keepsMessage) fitted.message = this.#cut(message, room(false));
    return fitted;
  }
}
