// Fits rows to a width together: those of one preset make a table, and those of one template get equal bars.
import { cellWidth } from '../text/cells.js';
import type { RowContext } from './draw/row-context.js';
import type { CompiledFormat } from './row-format.js';
import type { Hold } from './table/held-widths.js';
import type { Look } from './table/look.js';
import { MODERN_LOOK } from './table/modern-look.js';
import { planTable } from './table/table.js';
import { TableRow } from './table/table-row.js';
import { TemplateRow } from './template-row.js';
import { errorBeyondReason, errorOf } from './values/error-lines.js';

/** The cells that a template is taken to need after its label, for a bar that is worth looking at. */
const FIGURES_WIDTH = 56;
const MIN_LABEL_CAP = 12;
/** Narrower than this, a row's mark and indent alone may be too much. */
export const TINY_ROW = 12;

/** One row on its way to text. */
export interface Entry {
  readonly context: RowContext;
  readonly format: CompiledFormat;
  readonly indent: number;
  readonly columns: number;
  text: string;
  /** True when `text` has all of a reason, and may be too long for one line. */
  isToWrap: boolean;
  /** The lines of its error that go beneath it. */
  error: readonly string[];
  /** Takes the place of `text` when there is no room for those. */
  textAlone?: string;
}

function groupsOf(entries: readonly Entry[]): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const { format, context } = entry;
    const { width } = context.style;
    const key = width === undefined ? format.key : `${width} ${format.key}`;
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  return groups;
}

const labelOf = ({ context, indent }: Entry): number => (context.descWidth === 0 ? 0 : indent + context.descWidth);

function fitTable(entries: readonly Entry[], label: number, hold: Hold, isFinal: boolean): void {
  const rows = entries.map(({ format, context, indent }) => new TableRow(format.look as Look, context, indent));
  const plan = planTable(rows, Math.max(label, ...entries.map(({ indent }) => indent)), hold, isFinal);
  entries.forEach((entry, index) => {
    const row = rows[index] as TableRow;
    const { context, columns } = entry;
    const { first = '', rest = entry.error } =
      row.look === MODERN_LOOK && context.tellsError ? errorOf(context.snapshot) : {};
    entry.isToWrap &&= first === '';
    entry.text = row.draw(plan, entry.isToWrap || first !== '');
    entry.error = rest;
    if (first === '' || cellWidth(entry.text) <= columns) return;
    entry.textAlone = row.draw(plan, false);
    entry.text = row.withoutMessage().draw(plan, false);
    entry.error = [first, ...rest];
  });
}

function fitTemplates(entries: readonly Entry[], label: number, hold: Hold): void {
  const { columns, context } = entries[0] as Entry;
  const labelWidth = Math.min(label, Math.max(MIN_LABEL_CAP, columns - FIGURES_WIDTH));
  const rows = entries.map((entry) => new TemplateRow(entry.format.template, entry.context, entry.indent, labelWidth));
  const barRoom = rows.reduce((least, row) => Math.min(least, row.barRoom), columns);
  const barWidth = context.liveAt === undefined ? Infinity : columns - hold('fixed', columns - barRoom);
  entries.forEach((entry, index) => {
    entry.text = (rows[index] as TemplateRow).draw(barWidth, entry.isToWrap);
  });
}

/** Gives each entry its text and its error. Off a live terminal, the classic presets keep to their templates. */
export function fitRows(entries: readonly Entry[], hold: Hold, isFinal: boolean): void {
  const counters = entries.filter(({ context }) => !context.style.status);
  const widest = counters.reduce((most, entry) => Math.max(most, labelOf(entry)), 0);
  const label = hold('label', widest);
  const isAlone = counters.length === 1 && label === widest;
  for (const entry of entries) if (entry.context.tellsError) entry.error = errorBeyondReason(entry.context.snapshot);
  for (const [key, group] of groupsOf(entries)) {
    const { format, context } = group[0] as Entry;
    const holdInGroup: Hold = (column, needed) => hold(`${column} ${key}`, needed);
    const isTable = format.look === MODERN_LOOK || (format.look && context.liveAt !== undefined);
    if (isTable) fitTable(group, label, holdInGroup, isFinal);
    else fitTemplates(group, isAlone ? 0 : label, holdInGroup);
  }
}
