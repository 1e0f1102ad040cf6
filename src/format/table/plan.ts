// How the cells of a line are shared among the columns of a table.
import { COLUMNS, type Widths } from './look.js';

/** Figures go before a bar gets shorter than this. */
export const USABLE_BAR = 10;
/** A long label is shortened, and no room is kept for postfixes, before a bar gets shorter than this. */
const GOOD_BAR = 16;
const SHORTEST_BAR = 4;
/** Figures go before a label gets shorter than this. */
const READABLE_LABEL = 20;
/** On a wide row a label keeps all but this many cells, up to half of the row, though figures go for it. */
const LEFT_BY_LABEL = 48;
const SHORTEST_LABEL = 3;
/** The most that is kept free after the last column, for a postfix or a reason that one row may get. */
const MAX_KEPT_FREE = 32;

export interface Needs {
  readonly columns: number;
  /** With its indent. */
  readonly label: number;
  readonly widths: Widths;
  readonly maxBarWidth: number;
  /** The cells to keep after the figures, as far as the bar can spare them. */
  readonly note: number;
  /** True for lines of the log, which wrap a note that they have no room for. */
  readonly isFinal: boolean;
  /** True when there is more than one row, so that a postfix cannot take its room from the bar. */
  readonly isShared: boolean;
  /** The cells of a row apart from its label and the inside of its bar. */
  measure(widths: Widths, hasBar: boolean): number;
}

export interface Plan {
  readonly label: number;
  readonly bar: number;
  readonly widths: Widths;
}

/** For a row with no figures left but the percentage, and still too little room. */
function squeezed({ columns, label, maxBarWidth, measure }: Needs, widths: Widths): Plan {
  const room = columns - measure(widths, true);
  const bar = Math.min(USABLE_BAR, Math.max(room - label, Math.floor(room / 3)), maxBarWidth);
  if (bar >= SHORTEST_BAR) return { label: Math.min(label, room - bar), bar, widths };
  if (columns - measure(widths, false) < Math.min(label, SHORTEST_LABEL)) widths.percentage = 0;
  return { label: Math.max(0, Math.min(label, columns - measure(widths, false))), bar: 0, widths };
}

export function planOf(needs: Needs): Plan {
  const { columns, maxBarWidth, measure } = needs;
  const widths = { ...needs.widths };
  const usableBar = Math.min(USABLE_BAR, maxBarWidth);
  if (!Number.isFinite(columns)) return { label: needs.label, bar: usableBar, widths };
  const readable = Math.min(
    needs.label,
    Math.max(READABLE_LABEL, Math.min(columns - LEFT_BY_LABEL, Math.floor(columns / 2))),
  );
  let room = columns - measure(widths, maxBarWidth > 0);
  for (const column of COLUMNS) {
    // A long label takes its room from the rate before it takes it from the bar.
    const isForLabel = column === 'rate' && readable > READABLE_LABEL;
    if (room >= readable + (isForLabel ? Math.min(GOOD_BAR, maxBarWidth) : usableBar)) break;
    if (column === 'percentage') return squeezed(needs, widths);
    widths[column] = 0;
    room = columns - measure(widths, maxBarWidth > 0);
  }
  if (needs.isFinal && room < readable + usableBar + needs.note) {
    const withoutRate = columns - measure({ ...widths, rate: 0 }, maxBarWidth > 0);
    if (withoutRate >= readable + usableBar + needs.note) [widths.rate, room] = [0, withoutRate];
  }
  const label = Math.min(needs.label, Math.max(readable, room - Math.min(GOOD_BAR, maxBarWidth)));
  const spare = room - label;
  const keptFree = needs.isShared ? Math.min(MAX_KEPT_FREE, Math.floor(spare / 2), spare - GOOD_BAR) : 0;
  const bar = Math.max(usableBar, spare - Math.max(needs.note, keptFree));
  return { label, bar: Math.min(bar, maxBarWidth), widths };
}
