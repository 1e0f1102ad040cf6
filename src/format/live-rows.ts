// The rows of a live terminal, which are laid out together.
import type { Snapshot } from '../counter/snapshot.js';
import { truncate } from '../text/cells.js';
import { sanitize, stripStyles } from '../text/sanitize.js';
import { wrap } from '../text/shorten.js';
import { intact, unmark } from './draw/moving.js';
import { RowContext } from './draw/row-context.js';
import type { Viewport } from './draw/viewport.js';
import { drawOutput } from './output-lines.js';
import { type CompiledFormat, endStyles, indentOf, type RowFormat } from './row-format.js';
import type { Hold } from './table/held-widths.js';
import type { Look } from './table/look.js';
import { planTable } from './table/table.js';
import { TableRow } from './table/table-row.js';
import { TemplateRow } from './template-row.js';
import type { MovingRows, MovingText } from './values/motion.js';

/** The cells that a template is taken to need after its label, for a bar that is worth looking at. */
const FIGURES_WIDTH = 56;
const MIN_LABEL_CAP = 12;
/** Narrower than this, a row's mark and indent alone may be too much. */
const TINY_ROW = 12;

/** What one row is drawn from. */
export interface LiveRow {
  readonly format: RowFormat;
  readonly snapshot: Snapshot;
  readonly depth: number;
  /** True while the counter's clock runs. */
  readonly isTiming: boolean;
  /** Lines to show beneath the row. */
  readonly output?: readonly string[];
  /** How many rows beneath it have failed. */
  readonly failuresInside?: number;
  /** True for a running row that goes to the log, where it has no spinner. */
  readonly isHeading?: boolean;
}

export interface DrawnRows extends MovingRows {
  readonly rows: string[];
}

export interface Occasion {
  readonly viewport: Viewport;
  readonly now: number;
  readonly hold: Hold;
  /** True for lines that go to the log: they keep all of a reason, on more lines if need be, and none is empty. */
  readonly isFinal: boolean;
}

interface Entry {
  readonly context: RowContext;
  readonly format: CompiledFormat;
  readonly indent: number;
  readonly columns: number;
  readonly output: readonly string[] | undefined;
  text: string;
}

function entryOf(row: LiveRow, { viewport, now }: Occasion): Entry {
  const { format, snapshot, depth, isTiming, output, failuresInside = 0 } = row;
  const context = new RowContext(snapshot, format.style, viewport);
  context.liveAt = row.isHeading ? undefined : now;
  context.motions = [];
  context.isTiming = isTiming;
  context.failuresInside = failuresInside;
  const { columns } = context;
  return { context, format: format.formatFor(context), indent: indentOf(depth, columns), columns, output, text: '' };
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

const keepsReason = ({ context, columns }: Entry, isFinal: boolean): boolean =>
  isFinal && Boolean(context.snapshot.reason) && columns >= TINY_ROW;

function drawTable(entries: readonly Entry[], label: number, hold: Hold, isFinal: boolean): void {
  const rows = entries.map(({ format, context, indent }) => new TableRow(format.look as Look, context, indent));
  const plan = planTable(rows, Math.max(label, ...entries.map(({ indent }) => indent)), hold, isFinal);
  entries.forEach((entry, index) => {
    entry.text = (rows[index] as TableRow).draw(plan, keepsReason(entry, isFinal));
  });
}

function drawTemplates(entries: readonly Entry[], label: number, hold: Hold, isFinal: boolean): void {
  const { columns } = entries[0] as Entry;
  const labelWidth = Math.min(label, Math.max(MIN_LABEL_CAP, columns - FIGURES_WIDTH));
  const rows = entries.map(
    ({ format, context, indent }) => new TemplateRow(format.template, context, indent, labelWidth),
  );
  const barRoom = rows.reduce((least, row) => Math.min(least, row.barRoom), columns);
  const barWidth = columns - hold('fixed', columns - barRoom);
  entries.forEach((entry, index) => {
    entry.text = (rows[index] as TemplateRow).draw(barWidth, keepsReason(entry, isFinal));
  });
}

function linesOf(entry: Entry, isFinal: boolean): string[] {
  const { text, columns, indent, context } = entry;
  if (text !== '' && keepsReason(entry, isFinal))
    return wrap(text, columns, indent + 2, sanitize(context.snapshot.reason ?? ''));
  return isFinal && text === '' ? [] : [columns < TINY_ROW ? truncate(text, columns) : text];
}

/** Rows of one preset make a table, and rows of one template get equal bars. A gap gives an empty row. */
export function drawLiveRows(given: readonly (LiveRow | undefined)[], occasion: Occasion): DrawnRows {
  const { viewport, hold, isFinal } = occasion;
  const places = given.map((row) => row && entryOf(row, occasion));
  const entries = places.filter((entry) => entry !== undefined);
  const counters = entries.filter(({ context }) => !context.style.status);
  const widest = counters.reduce((most, entry) => Math.max(most, labelOf(entry)), 0);
  const label = hold('label', widest);
  const isAlone = counters.length === 1 && label === widest;
  for (const [key, group] of groupsOf(entries)) {
    const holdInGroup: Hold = (column, needed) => hold(`${column} ${key}`, needed);
    if (group[0]?.format.look) drawTable(group, label, holdInGroup, isFinal);
    else drawTemplates(group, isAlone ? 0 : label, holdInGroup, isFinal);
  }

  const rows: string[] = [];
  const found: MovingText[] = [];
  const clean = viewport.colorDepth === 0 ? stripStyles : (text: string): string => text;
  for (const entry of places) {
    for (const line of entry ? linesOf(entry, isFinal) : ['']) {
      rows.push(endStyles(unmark(line, entry?.context.motions ?? [], clean, rows.length, found), viewport));
    }
    if (entry?.output === undefined) continue;
    const output = drawOutput(entry.output, entry.context, entry.indent, entry.columns, isFinal);
    rows.push(...output.map((line) => endStyles(line, viewport)));
  }
  return {
    rows,
    get moving() {
      return intact(found, rows);
    },
  };
}
