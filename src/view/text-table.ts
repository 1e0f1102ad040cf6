// The tree as text in a fixed-width font, for places that are no terminal and that limit its size.
import { type Columns, columnsOf, FIGURES, shorten } from './columns.js';
import type { CounterTree, TreeRow } from './counter-tree.js';
import { selectRows } from './select-rows.js';

const BAR_LENGTH = 10;
const MAX_LABEL_LENGTH = 32;
const MAX_NOTE_LENGTH = 300;
const MAX_INDENT_LEVELS = 6;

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

export function layOutText(rows: readonly TreeRow[], footer: string): string {
  const table = rows.map(({ snapshot, depth }) => {
    const columns = columnsOf(snapshot);
    const indent = '  '.repeat(Math.min(depth, MAX_INDENT_LEVELS));
    return { ...columns, label: `${indent}${columns.mark} ${shortenMiddle(columns.label)}` };
  });
  const withBars = table.filter(({ fraction }) => fraction !== null);
  const labelWidth = Math.max(...table.map(({ label }) => label.length));
  const widths = FIGURES.map((name) => Math.max(0, ...withBars.map((columns) => columns[name].length)));
  const figuresOf = (columns: Columns): string[] => {
    if (columns.fraction === null) return FIGURES.map((name) => columns[name]);
    const bar = '█'.repeat(Math.floor(columns.fraction * BAR_LENGTH)).padEnd(BAR_LENGTH, '░');
    return [bar, ...FIGURES.map((name, index) => columns[name].padStart(widths[index] ?? 0))];
  };
  const lines = table.map((columns) =>
    [columns.label.padEnd(labelWidth), ...figuresOf(columns), shorten(columns.note, MAX_NOTE_LENGTH)]
      .filter((cell) => cell !== '')
      .join('  ')
      .trimEnd(),
  );
  return [...lines, footer].join('\n').trimEnd();
}

/** As many rows as fit, and a last line that counts the others. */
export function textTable(tree: CounterTree, { maxRows, fits }: TextLimits): string {
  const select = selectRows(tree);
  for (let room = maxRows; ; room--) {
    const { rows, footer } = select(room);
    const text = layOutText(rows, footer);
    if (room === 0 || fits(text)) return text;
  }
}
