// The tree as text in a fixed-width font, for places that are no terminal and that limit its size.
import { type Columns, columnsOf, MARKS, shorten } from './columns.js';
import { type CounterTree, hasFailed, isOpen, omittedText, type TreeRow } from './counter-tree.js';

const BAR_LENGTH = 10;
const MAX_LABEL_LENGTH = 32;
const MAX_NOTE_LENGTH = 300;
const MAX_INDENT_LEVELS = 6;
const FIGURES = ['percentage', 'counts', 'rate', 'time'] as const;

export interface TextLimits {
  readonly maxRows: number;
  fits(text: string): boolean;
}

/** Both ends stay, since file names differ at their ends. */
function shortenMiddle(label: string): string {
  const characters = [...label];
  if (characters.length <= MAX_LABEL_LENGTH) return label;
  return `${characters.slice(0, MAX_LABEL_LENGTH / 2).join('')}…${characters.slice(1 - MAX_LABEL_LENGTH / 2).join('')}`;
}

function layOut(rows: readonly TreeRow[]): string[] {
  const table = rows.map(({ snapshot, depth }) => {
    const columns = columnsOf(snapshot);
    const indent = '  '.repeat(Math.min(depth, MAX_INDENT_LEVELS));
    return { ...columns, label: `${indent}${MARKS[columns.status]} ${shortenMiddle(columns.label)}` };
  });
  const withBars = table.filter(({ fraction }) => fraction !== null);
  const labelWidth = Math.max(...table.map(({ label }) => label.length));
  const widths = FIGURES.map((name) => Math.max(0, ...withBars.map((columns) => columns[name].length)));
  const figuresOf = (columns: Columns): string[] => {
    if (columns.fraction === null) return FIGURES.map((name) => columns[name]);
    const bar = '█'.repeat(Math.floor(columns.fraction * BAR_LENGTH)).padEnd(BAR_LENGTH, '░');
    return [bar, ...FIGURES.map((name, index) => columns[name].padStart(widths[index] ?? 0))];
  };
  return table.map((columns) =>
    [columns.label.padEnd(labelWidth), ...figuresOf(columns), shorten(columns.note, MAX_NOTE_LENGTH)]
      .filter((cell) => cell !== '')
      .join('  ')
      .trimEnd(),
  );
}

/** Failures and what runs take turns, so that neither crowds out the other. A row's ancestors come before it. */
function byImportance(rows: readonly TreeRow[]): TreeRow[] {
  const parents = new Map<TreeRow, TreeRow | undefined>();
  const path: TreeRow[] = [];
  for (const row of rows) {
    parents.set(row, path[row.depth - 1]);
    path[row.depth] = row;
  }
  const ordered = new Set<TreeRow>();
  const add = (wanted: TreeRow | undefined): void => {
    const chain: TreeRow[] = [];
    for (let row = wanted; row && !ordered.has(row); row = parents.get(row)) chain.unshift(row);
    for (const row of chain) ordered.add(row);
  };
  const failed = rows.filter(({ snapshot }) => hasFailed(snapshot));
  const running = rows.filter(({ snapshot }) => snapshot.state === 'running').sort((a, b) => a.depth - b.depth);
  for (let index = 0; index < Math.max(failed.length, running.length); index++) {
    add(failed[index]);
    add(running[index]);
  }
  for (const row of rows.toReversed().sort((a, b) => a.depth - b.depth)) add(row);
  return [...ordered];
}

/** As many rows as fit, and a last line that counts the others. */
export function textTable(tree: CounterTree, { maxRows, fits }: TextLimits): string {
  const rows = tree.rows();
  const ranked = byImportance(rows);
  for (let count = Math.min(rows.length, maxRows); ; count = Math.floor(count * 0.9)) {
    const shown = new Set(ranked.slice(0, count));
    const omitted = { unfinished: 0, ...tree.omitted };
    for (const { snapshot } of ranked.slice(count)) {
      omitted[isOpen(snapshot) ? 'unfinished' : hasFailed(snapshot) ? 'failed' : 'finished']++;
    }
    const text = [...layOut(rows.filter((row) => shown.has(row))), omittedText(omitted)].join('\n').trimEnd();
    if (count === 0 || fits(text)) return text;
  }
}
