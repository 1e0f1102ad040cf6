import { cellWidth, truncate } from '../../text/cells.js';
import { shortenEnd } from '../../text/shorten.js';
import type { Part } from './part.js';
import type { RowContext } from './row-context.js';

/** The width of an elastic part on an unlimited line, and the width that is worth shortening a description for. */
const NATURAL_WIDTH = 10;
/** A description keeps this many cells for as long as the bar can give way. */
const READABLE_DESC = 20;
/** A description up to this long is never shortened. */
const SHORT_DESC = 10;
export const MAX_LINE_WIDTH = 10_000;

interface Slot {
  readonly part: Part;
  text: string;
  width: number;
  isElastic: boolean;
}

function drawSlot(slot: Slot, context: RowContext, room: number): void {
  slot.text = slot.part.draw(context, room);
  slot.width = cellWidth(slot.text);
}

// Array methods, not loops: V8 recompiles a function that loops, which was a quarter of what idle bars cost.
const widthOf = (slots: readonly Slot[]): number => slots.reduce((sum, slot) => sum + slot.width, 0);
const elasticOf = (slots: readonly Slot[]): Slot[] => slots.filter((slot) => slot.isElastic);

/** The cells that elastic slots need when each gets at least `width`. */
function reserved(elastic: readonly Slot[], width: number): number {
  return elastic.reduce((sum, { part: { minWidth = 0 } }) => sum + (minWidth > 0 ? Math.max(minWidth, width) : 0), 0);
}

/** The cells that the row needs, before it is stretched. */
function needed(slots: readonly Slot[], elasticWidth: number): number {
  return widthOf(slots) + reserved(elasticOf(slots), elasticWidth);
}

function shortenDesc(slots: readonly Slot[], context: RowContext, excess: number, floor: number): void {
  const shown = Math.min(context.descRoom, Math.max(context.descWidth, context.labelWidth));
  if (excess <= 0 || shown <= floor) return;
  context.descRoom = Math.max(floor, shown - excess);
  for (const slot of slots) if (slot.part.showsDesc) drawSlot(slot, context, context.columns);
}

function shedByPriority(slots: readonly Slot[], context: RowContext): void {
  const optional = slots.filter((slot) => slot.part.priority !== undefined).reverse();
  for (const slot of optional.sort((a, b) => (a.part.priority as number) - (b.part.priority as number))) {
    const excess = needed(slots, 0) - context.columns;
    if (excess <= 0) return;
    const room = slot.isElastic ? 0 : slot.width - excess;
    if (room > 0) drawSlot(slot, context, room);
    if (room <= 0 || slot.width > room) Object.assign(slot, { text: '', width: 0, isElastic: false });
  }
}

function fit(slots: readonly Slot[], context: RowContext): void {
  shortenDesc(slots, context, needed(slots, NATURAL_WIDTH) - context.columns, READABLE_DESC);
  shedByPriority(slots, context);
  const floor = context.descWidth > SHORT_DESC ? 1 : context.descWidth;
  shortenDesc(slots, context, needed(slots, 0) - context.columns, floor);
}

function stretch(elastic: Slot[], context: RowContext, free: number, maxBarWidth: number): void {
  let room = free;
  // Those that need most go first, so that what they take beyond an equal share comes from the rest.
  if (elastic.length > 1) elastic.sort((a, b) => (b.part.minWidth ?? 0) - (a.part.minWidth ?? 0));
  elastic.forEach((slot, index) => {
    const waiting = elastic.length - index;
    const { minWidth = 0, spare = 0 } = slot.part;
    const even = Math.min(Math.ceil(room / waiting), minWidth > 0 ? maxBarWidth : room);
    const share = Number.isFinite(room) ? Math.max(minWidth, even - spare) : NATURAL_WIDTH;
    drawSlot(slot, context, Math.min(Math.max(share, minWidth), MAX_LINE_WIDTH));
    room -= share;
  });
}

/**
 * Parts laid out in `context.columns` cells. On a narrow row a long description gives way first, then the parts
 * with a priority, then the rest of the description. What still does not fit is cut from the right.
 */
export class Layout {
  readonly #context: RowContext;
  readonly #slots: readonly Slot[];
  readonly #elastic: Slot[];
  readonly #used: number;

  /** Draws all but the elastic parts. */
  constructor(parts: readonly Part[], context: RowContext) {
    const room = Math.min(context.columns, MAX_LINE_WIDTH);
    const slots = parts.map((part): Slot => {
      const text = part.elastic === true ? '' : part.draw(context, room);
      return { part, text, width: cellWidth(text), isElastic: part.elastic === true };
    });
    if (needed(slots, NATURAL_WIDTH) > context.columns) fit(slots, context);
    this.#context = context;
    this.#slots = slots;
    this.#elastic = elasticOf(slots);
    this.#used = widthOf(slots);
  }

  /** The cells that each elastic part can have. Infinity when there is none, or the row is cut anyway. */
  get share(): number {
    const free = this.#context.columns - this.#used;
    return free > 0 ? Math.ceil(free / this.#elastic.length) : Number.POSITIVE_INFINITY;
  }

  /** `maxBarWidth` holds for the elastic parts that have a least width, which a fill has not. */
  finish(maxBarWidth: number = Number.POSITIVE_INFINITY): string {
    const { columns, liveAt } = this.#context;
    stretch(this.#elastic, this.#context, columns - this.#used, maxBarWidth);
    const row = this.#slots.reduce((text, slot) => text + slot.text, '');
    if (this.#used + widthOf(this.#elastic) <= columns) return row;
    return liveAt === undefined ? truncate(row, columns) : shortenEnd(row, columns, '');
  }
}
