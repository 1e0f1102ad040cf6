import type { Viewport } from '../format/draw/viewport.js';
import { type DrawnRows, drawRows, type RowView } from '../format/draw-rows.js';
import { HeldWidths, NO_HOLD } from '../format/table/held-widths.js';
import { inTreeOrder, withAncestors } from '../rows/order.js';
import { breakCommands } from '../support/ci-commands.js';
import { taskbarSequence } from '../terminal/taskbar.js';
import { shortenEnd, wrap } from '../text/shorten.js';
import type { FramePart } from './copy-contract.js';
import type { Settings } from './options.js';
import { PlainLog } from './plain-log.js';
import type { Row } from './row.js';
import type { RowList } from './row-list.js';

function taskbarOf(rows: readonly (Row | undefined)[], now: number): string {
  const tops = rows.flatMap((row) => (row && !row.isStatus && !row.shownParent ? [row.model.snapshot(now)] : []));
  if (tops.length === 0) return '';
  const known = tops.flatMap(({ percentage }) => (percentage === null ? [] : [Math.min(percentage, 100)]));
  const mean = known.reduce((sum, percentage) => sum + percentage, 0) / (known.length || 1);
  if (tops.some(({ state }) => state === 'failed')) return taskbarSequence('error', mean);
  if (tops.every(({ state }) => state === 'paused')) return taskbarSequence('paused', mean);
  return taskbarSequence(known.length === 0 ? 'unknown' : 'normal', mean);
}

/** As in a log, and wrapped, so that no part of its path is lost. */
function linesAlone(row: Row, viewport: Viewport, now: number): string[] {
  const view = row.aloneAt(now, viewport, row.finalOutput);
  const { rows } = drawRows([view], { viewport: { ...viewport, columns: Infinity } });
  return rows.flatMap((line) => wrap(breakCommands(line), viewport.columns, 2, ''));
}

/** Turns the rows into text: pinned rows where there is room for them, and plain lines where there is none. */
export class FrameBuilder {
  readonly #rowList: RowList;
  readonly #settings: Settings;
  readonly #widths = new HeldWidths();
  readonly #log: PlainLog;

  constructor(rowList: RowList, settings: Settings) {
    this.#rowList = rowList;
    this.#settings = settings;
    this.#log = new PlainLog(rowList, settings);
  }

  /** True if the row is due a plain line now. */
  scheduleLine(row: Row, now: number): boolean {
    return this.#log.schedule(row, now);
  }

  askForAllLines(): void {
    this.#log.wantsAll = true;
  }

  build(viewport: Viewport, room: number, now: number): FramePart {
    this.#rowList.reveal(now);
    if (room > 0) return this.#pinned(viewport, room, now, []);
    return { lines: this.#log.lines(viewport, now), rows: [], taskbar: '' };
  }

  /** What the rows on the screen would leave in the log if the process died now. */
  finalRows(viewport: Viewport, now: number): DrawnRows {
    const shown = [...this.#rowList.shown.keys()];
    const troubled = shown.filter((row) => row.holdsTrouble || (!row.model.isClosed && row.hasUntoldState));
    const left = [...withAncestors(troubled), ...shown.filter((row) => row.isLeft)];
    const staying = inTreeOrder(left);
    const rows = shown.filter((row) => staying.has(row));
    const draw = (views: RowView[]): DrawnRows => drawRows(views, { viewport, now, isFinal: true });
    const viewOf = (row: Row): RowView => row.abandonedAt(now, staying.get(row) ?? 0);
    const drawn = draw(rows.map(viewOf));
    const own = rows.filter(({ model }) => !model.options.isGuest);
    if (own.length === rows.length) return drawn;
    // The other programs go on, and show their open rows themselves.
    const ended = rows.filter(({ model }) => model.options.isGuest && model.isClosed);
    drawn.rowsAlone = draw([
      ...ended.map((row) => row.aloneAt(now, viewport, row.finalOutput)),
      ...own.map(viewOf),
    ]).rows;
    return drawn;
  }

  /** `lines` are those that have left for the log so far. */
  #pinned(viewport: Viewport, room: number, now: number, lines: readonly string[]): FramePart {
    const rowList = this.#rowList;
    const allLines = [...lines, ...this.#retire(viewport, room - rowList.linesBeneath, now)];
    const { rows, hidden } = rowList.arrange(room, now);
    if (rows.length === 0) this.#widths.clear();
    const views = rows.map((row) => row?.viewAt(now, rowList.shown.get(row) ?? 0, row.output));
    const spareLines = hidden > 0 ? 0 : room - rows.length;
    const drawn = drawRows(views, { viewport, now, hold: this.#widths.at(now), spareLines });
    const expected = rowList.linesBeneath;
    rowList.linesBeneath = drawn.rows.length - rows.length + drawn.missingLines;
    const canMakeRoom = drawn.missingLines > 0 && rowList.linesBeneath > expected && rowList.hasFinished;
    if (canMakeRoom) return this.#pinned(viewport, room, now, allLines);
    if (hidden > 0) {
      const more = `${viewport.isUnicode ? '…' : '...'} and ${hidden} more`;
      drawn.rows.push(shortenEnd(more, viewport.columns, ''));
    }
    return {
      lines: allLines,
      rows: drawn.rows,
      taskbar: this.#settings.taskbar ? taskbarOf(rows, now) : '',
      get moving() {
        return drawn.moving;
      },
    };
  }

  /** Rows that leave while others run have no parent's row above them, so they give their paths. */
  #retire(viewport: Viewport, room: number, now: number): readonly string[] {
    let lines: readonly string[] = [];
    this.#rowList.retire(room, (leaving, asEnded) => {
      const isEarly = this.#rowList.open.size > 0;
      if (isEarly && leaving.every((row) => row.standsAlone)) {
        lines = asEnded.flatMap((row) => linesAlone(row, viewport, now));
        return;
      }
      const depths = inTreeOrder(leaving);
      const viewOf = (row: Row): RowView =>
        isEarly && row.standsAlone
          ? row.aloneAt(now, viewport, row.finalOutput)
          : row.viewAt(now, depths.get(row) ?? 0, row.finalOutput);
      const hold = isEarly ? this.#widths.peek : NO_HOLD;
      lines = drawRows(leaving.map(viewOf), { viewport, now, hold, isFinal: true }).rows;
    });
    return lines;
  }
}
