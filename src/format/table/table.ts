import type { Hold } from './held-widths.js';
import { COLUMNS, type Widths } from './look.js';
import { type Plan, planOf } from './plan.js';
import type { TableRow } from './table-row.js';

/** Measures rows of one look and one width together. `label` is the width of the label column, indent included. */
export function planTable(rows: readonly TableRow[], label: number, hold: Hold, isFinal = false): Plan {
  const aligned = rows.filter((row) => row.content.isInColumns);
  const first = aligned[0] ?? (rows[0] as TableRow);
  const { look, context } = first;
  const widths: Widths = { rate: 0, elapsed: 0, counts: 0, remaining: 0, percentage: 0 };
  if (aligned.length === 0) {
    // What follows the labels gets at least half of the row.
    return { label: Math.min(label, Math.floor(context.columns / 2)), bar: 0, widths };
  }
  // Column by name: a computed key is slow, and this runs for every row of every frame.
  for (const { widths: own, content } of aligned) {
    const { expected } = content;
    widths.rate = Math.max(widths.rate, own.rate, expected?.rate ?? 0);
    widths.elapsed = Math.max(widths.elapsed, own.elapsed);
    widths.counts = Math.max(widths.counts, own.counts, expected?.counts ?? 0);
    widths.remaining = Math.max(widths.remaining, own.remaining, expected?.remaining ?? 0);
    widths.percentage = Math.max(widths.percentage, own.percentage);
  }
  for (const column of COLUMNS) widths[column] = hold(column, widths[column]);
  // Lines for the log have nothing to hold still for, so their bars make room for any row's postfix or reason.
  const note = isFinal
    ? aligned.reduce((most, row) => Math.max(most, row.noteWidth), 0)
    : rows.reduce((least, row) => Math.min(least, row.noteWidth), Number.POSITIVE_INFINITY);
  return planOf({
    columns: context.columns,
    label,
    widths,
    maxBarWidth: context.style.width === 0 ? 0 : look.maxBarWidth,
    note: hold('note', note),
    isFinal,
    isShared: hold('shared', Number(rows.length > 1)) > 0,
    measure: (shown, hasBar) => first.measure(shown, label > 0, hasBar),
  });
}
