// A tree as text in a fixed-width font, for places that are no terminal and that limit its size.
import { labelInTree } from '../rows/path.js';
import { omittedText, type Selection, type SnapshotTree, type TreeRow } from '../rows/snapshot-tree.js';
import { sanitize } from '../text/sanitize.js';
import { shortenMiddle } from '../text/shorten.js';
import { unlimitedViewport } from './draw/viewport.js';
import { drawRows, type RowView } from './draw-rows.js';
import { RowFormat } from './row-format.js';
import { postfixText } from './values/postfix.js';

/** Long rows wrap in a chat, so labels get the first of these widths that keeps them apart. */
const LABEL_WIDTHS = [32, 64, 128];
/** A text with no width, such as a heap of accents, still takes room in a message. */
const MAX_LABEL_LENGTH = 256;
const MAX_UNIT_LENGTH = 32;
const MAX_NOTE_LENGTH = 300;
const MAX_DETAIL_LENGTH = 120;
const MAX_INDENT_LEVELS = 6;

export interface TextLimits {
  readonly maxRows: number;
  fits(text: string): boolean;
}

/** By UTF-16 units, which is how services count. */
export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

function labelsOf(rows: readonly TreeRow[]): string[] {
  const whole = rows.map(({ snapshot }) => sanitize(labelInTree(snapshot, false)));
  let labels = whole;
  for (const width of LABEL_WIDTHS) {
    labels = whole.map((label) => shorten(shortenMiddle(label, width, '…'), MAX_LABEL_LENGTH));
    if (new Set(labels).size === new Set(whole).size) break;
  }
  return labels;
}

function viewOf({ snapshot, depth }: TreeRow, label: string): RowView {
  const { unit, reason, error, errorDetails, postfix, unitScale, unitDivisor } = snapshot;
  const shortened = {
    desc: label,
    endedPath: undefined,
    unit: unit && shorten(unit, MAX_UNIT_LENGTH),
    reason: reason && shorten(reason, MAX_NOTE_LENGTH),
    error: error && shorten(error, MAX_NOTE_LENGTH),
    errorDetails: errorDetails?.map((line) => shorten(line, MAX_DETAIL_LENGTH)),
    postfix: shorten(postfixText(postfix), MAX_NOTE_LENGTH),
  };
  return {
    format: new RowFormat({ format: 'modern', barChars: '░█', unitScale, unitDivisor }),
    snapshot: { ...snapshot, ...shortened },
    depth: Math.min(depth, MAX_INDENT_LEVELS),
  };
}

export function layOutText({ rows, omitted }: Selection): string {
  const labels = labelsOf(rows);
  const views = rows.map((row, index) => viewOf(row, labels[index] as string));
  const lines = drawRows(views, { viewport: unlimitedViewport(0) }).rows;
  return [...lines.map((line) => line.trimEnd()), omittedText(omitted)].join('\n').trimEnd();
}

/** As many rows as fit, and a last line that counts the others. */
export function textTable(tree: SnapshotTree, { maxRows, fits }: TextLimits): string {
  for (let room = maxRows; ; room--) {
    const selection = tree.select(room);
    const text = layOutText(selection);
    if (room === 0 || fits(text)) return text;
    room = Math.min(room, selection.rows.length || 1);
  }
}
