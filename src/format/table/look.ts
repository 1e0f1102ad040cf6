import type { RowContext } from '../draw/row-context.js';

/** The columns of figures, in the order in which a narrow table gives them up. */
export const COLUMNS = ['rate', 'elapsed', 'counts', 'remaining', 'percentage'] as const;
export type Column = (typeof COLUMNS)[number];

/** The cells of each column. A column with none is left out. */
export type Widths = Record<Column, number>;

/** What one row says after its label, before any of it is padded or cut. */
export interface Content {
  /** False for a row with no bar, whose figures simply follow its label. */
  readonly isInColumns: boolean;
  readonly figures: Readonly<Record<Column, string>>;
  /** Cells that the figures are sure to need later, so that the columns need not grow then. */
  readonly expected?: Pick<Widths, 'rate' | 'counts' | 'remaining'>;
  readonly postfix: string;
  /** The state in words, or the reason for it. */
  readonly message: string;
  /** Takes its place where the row has no room for its counts and its time. */
  readonly brief?: Content;
}

/** The parts of one row as they are to be shown. */
export interface Cells {
  readonly isInColumns: boolean;
  readonly figures: Content['figures'];
  readonly widths: Widths;
  /** Empty for no bar. */
  readonly bar: string;
  readonly postfix: string;
  readonly message: string;
  /** When above 0, the postfix and the message stand in this many cells in place of the rate. */
  readonly inset: number;
}

/** A built-in format, as a row of a table. */
export interface Look {
  readonly name: string;
  /** 0 for a look without a bar. */
  readonly maxBarWidth: number;
  /** True when a column follows the rate, which a row's postfix must then leave in its place. */
  readonly hasInset: boolean;
  content(context: RowContext): Content;
  /** The row up to the end of its label, which is padded to `width`. */
  head(context: RowContext, width: number): string;
  bar(context: RowContext, width: number): string;
  /** The row after its label. */
  body(context: RowContext, cells: Cells): string;
}

export const NO_FIGURES: Content['figures'] = { rate: '', elapsed: '', counts: '', remaining: '', percentage: '' };
