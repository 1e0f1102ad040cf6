// The one way from rows to lines of text, for a terminal, a log, a chat message and a single line alike.
import type { Snapshot } from '../counter/snapshot.js';
import { isOpen } from '../rows/outcome.js';
import { breakCommands } from '../support/ci-commands.js';
import { truncate } from '../text/cells.js';
import { RESET, sanitize, stripStyles } from '../text/sanitize.js';
import { shortenEnd, wrap } from '../text/shorten.js';
import { drawError, drawOutput, outputMark, shareLines } from './beneath.js';
import { intact, unmark } from './draw/moving.js';
import { RowContext } from './draw/row-context.js';
import type { Viewport } from './draw/viewport.js';
import { type Entry, fitRows, TINY_ROW } from './fit-rows.js';
import type { RowFormat } from './row-format.js';
import { type Hold, NO_HOLD } from './table/held-widths.js';
import type { MovingRows, MovingText } from './values/motion.js';
import { grouped } from './values/numbers.js';

const INDENT = 2;
/** The most lines of an error while its row is still pinned. The log gets all of it. */
const LIVE_ERROR_LINES = 6;
/** A style code that changes nothing. It splits a CI command without moving a cell. */
const NO_STYLE = '\x1b[28m';

/** What one row is drawn from. */
export interface RowView {
  readonly format: RowFormat;
  readonly snapshot: Snapshot;
  readonly depth: number;
  /** True while the counter's clock runs. */
  readonly isTiming?: boolean;
  /** Lines to show beneath the row. */
  readonly output?: readonly string[];
  /** For how long the count has stood still, where that is to be said. */
  readonly stalledMs?: number;
}

export interface Occasion {
  readonly viewport: Viewport;
  /** The manager's time, on a live terminal. Without it nothing turns, and the rows are plain lines. */
  readonly now?: number;
  readonly hold?: Hold;
  /** True for lines that leave a terminal for its log: they keep all of a reason, and none is empty. */
  readonly isFinal?: boolean;
  /** For pinned rows: the most lines that may go beneath them, all together. */
  readonly spareLines?: number;
}

export interface DrawnRows extends MovingRows {
  readonly rows: string[];
  /** Of final rows: the same without the open rows of other programs, if there are any. */
  rowsAlone?: readonly string[];
}

/** Takes the colours out where there are none, and elsewhere sees to it that they end with the row. */
function endStyles(row: string, { colorDepth }: Viewport): string {
  if (colorDepth === 0) return stripStyles(row);
  const last = row.lastIndexOf('\x1b');
  return last < 0 || row.startsWith(RESET, last) || row.startsWith('\x1b[m', last) ? row : row + RESET;
}

function entryOf({ format, snapshot, depth, isTiming, stalledMs }: RowView, occasion: Occasion): Entry {
  const context = new RowContext(snapshot, format.style, occasion.viewport);
  context.liveAt = occasion.now;
  context.motions = occasion.now === undefined ? undefined : [];
  context.isTiming = isTiming ?? false;
  context.stalledMs = stalledMs;
  const { columns } = context;
  const indent = Math.min(depth * INDENT, Math.floor(columns / 4));
  const isToWrap = Boolean(occasion.isFinal && snapshot.reason) && columns >= TINY_ROW;
  return { context, format: format.formatFor(context), indent, columns, text: '', isToWrap, error: [] };
}

/** A row's own lines, and at most `room` beneath them: the start of its error, and then the end of its output. */
function linesOf(entry: Entry, output: readonly string[], room: number, { now, isFinal }: Occasion): string[] {
  const { context, columns, indent } = entry;
  const text = room === 0 ? (entry.textAlone ?? entry.text) : entry.text;
  let lines = [columns < TINY_ROW || now === undefined ? truncate(text, columns) : text];
  if (text === '' && (isFinal || now === undefined)) lines = [];
  else if (entry.isToWrap) lines = wrap(text, columns, indent + INDENT, sanitize(context.snapshot.reason ?? ''));
  if (entry.error.length + output.length === 0) return lines;
  // A plain line stands alone, so that of a running row has its latest output in it.
  if (now === undefined && isOpen(context.snapshot) && entry.format.look?.name === 'modern') {
    return [`${text}  ${context.dim(`${outputMark(context)} ${sanitize(output.at(-1) ?? '')}`)}`];
  }
  const error = entry.error.slice(0, room === Infinity ? room : Math.min(room, LIVE_ERROR_LINES));
  if (error.length > 0 && error.length < entry.error.length) {
    error.push(shortenEnd(`${error.pop()} ${context.ellipsis}`, columns, context.ellipsis));
  }
  const last = output.slice(Math.max(0, output.length - (room - error.length)));
  return [...lines, ...error, ...drawOutput(last, context, indent, columns, room === Infinity)];
}

/** The index of the row that ends the subtree of the one at `index`. */
function lastBeneath(given: readonly (RowView | undefined)[], index: number): number {
  const { depth } = given[index] as RowView;
  let last = index;
  while ((given[last + 1]?.depth ?? 0) > depth) last++;
  return last;
}

/** A gap gives an empty row. `missingLines` says how many more lines beneath the rows there should have been room for. */
export function drawRows(
  given: readonly (RowView | undefined)[],
  occasion: Occasion,
): DrawnRows & { readonly missingLines: number } {
  const { viewport, hold = NO_HOLD, isFinal = false, spareLines = Infinity } = occasion;
  const entries = given.map((row) => row && entryOf(row, occasion));
  fitRows(
    entries.filter((entry) => entry !== undefined),
    hold,
    isFinal,
  );
  const footers = new Map<number, string[]>();
  const wants = entries.map((entry, index) => {
    if (entry === undefined) return 0;
    const { context, indent, columns } = entry;
    const { moreFailures } = context.snapshot;
    // In a log they are counted once, at the end.
    const isCounted = occasion.now !== undefined || !isOpen(context.snapshot);
    if (moreFailures && isCounted && footers.size < spareLines) {
      const last = lastBeneath(given, index);
      const text = shortenEnd(`and ${grouped(moreFailures)} more failed`, columns - indent - INDENT, '');
      footers.set(last, [...drawError([text], context, indent, columns), ...(footers.get(last) ?? [])]);
    }
    if (entry.error.length > 0) entry.error = drawError(entry.error, context, indent, columns);
    return Math.min(entry.error.length, LIVE_ERROR_LINES) + (given[index]?.output?.length ?? 0);
  });
  const wanted = wants.reduce((sum, want) => sum + want, [...footers.values()].flat().length);
  const rooms = wanted > spareLines ? shareLines(wants, spareLines - footers.size) : wants;

  const rows: string[] = [];
  const found: MovingText[] = [];
  const withColors = viewport.colorDepth === 0 ? stripStyles : (text: string): string => text;
  entries.forEach((entry, index) => {
    const room = spareLines === Infinity ? spareLines : (rooms[index] as number);
    const lines = entry ? linesOf(entry, given[index]?.output ?? [], room, occasion) : [''];
    for (const line of [...lines, ...(footers.get(index)?.slice(0, spareLines === Infinity ? undefined : 1) ?? [])]) {
      const row = endStyles(unmark(line, entry?.context.motions ?? [], withColors, rows.length, found), viewport);
      rows.push(occasion.now === undefined ? row : breakCommands(row, NO_STYLE));
    }
  });
  return {
    rows,
    missingLines: Math.max(0, wanted - spareLines),
    get moving() {
      return intact(found, rows);
    },
  };
}

/** One counter as a single line, which says its `reason` in full and has nothing beneath it. */
export function drawLine(format: RowFormat, snapshot: Snapshot, viewport: Viewport): string {
  const alone = { ...snapshot, isCancelled: false, endedPath: undefined };
  const entry = entryOf({ format, snapshot: alone, depth: 0 }, { viewport });
  entry.context.isOneLine = true;
  fitRows([entry], NO_HOLD, false);
  return endStyles(truncate(entry.text, entry.columns), viewport);
}
