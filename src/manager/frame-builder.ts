import type { Viewport } from '../format/draw/viewport.js';
import { type DrawnRows, drawLiveRows, type LiveRow } from '../format/live-rows.js';
import { HeldWidths, NO_HOLD } from '../format/table/held-widths.js';
import { isBrowser } from '../support/runtime.js';
import { taskbarSequence } from '../terminal/taskbar.js';
import { shortenEnd } from '../text/shorten.js';
import { type Withdraw, writeIfLate } from './blocked/late-lines.js';
import type { FramePart } from './copy-contract.js';
import type { Settings } from './options.js';
import type { Row } from './row.js';
import type { RowList } from './row-list.js';
import { viewportOf } from './viewport-of.js';

const STATUS_LINE_MS = 1000;
/** A step that lasts this long says in a plain line that it has begun. */
const ANNOUNCE_MS = 1000;

function taskbarOf(rows: readonly (Row | undefined)[], now: number): string {
  const tops = rows.flatMap((row) => (row && !row.isStatus && !row.shownParent ? [row.model.snapshot(now)] : []));
  if (tops.length === 0) return '';
  const known = tops.flatMap(({ percentage }) => (percentage === null ? [] : [Math.min(percentage, 100)]));
  const mean = known.reduce((sum, percentage) => sum + percentage, 0) / (known.length || 1);
  if (tops.some(({ state }) => state === 'failed')) return taskbarSequence('error', mean);
  if (tops.every(({ state }) => state === 'paused')) return taskbarSequence('paused', mean);
  return taskbarSequence(known.length === 0 ? 'unknown' : 'normal', mean);
}

/** The last lines of each row's output that fit in `room`, which is shared out evenly. */
function shareOutput(rows: readonly (Row | undefined)[], room: number): Map<Row | undefined, readonly string[]> {
  const wanting = rows.flatMap((row) => (row?.model.output ? [{ row, lines: row.output }] : []));
  wanting.sort((a, b) => a.lines.length - b.lines.length);
  let left = Math.max(0, room);
  return new Map(
    wanting.map(({ row, lines }, index) => {
      const height = Math.min(lines.length, Math.ceil(left / (wanting.length - index)));
      left -= height;
      return [row, lines.slice(lines.length - height)];
    }),
  );
}

/** The steps that still run above a row which goes to the log. Without them it would seem part of the step before. */
function headingsOver(row: Row, now: number): LiveRow[] {
  const headings: LiveRow[] = [];
  for (let outer = row.shownParent; outer; outer = outer.shownParent) {
    if (outer.model.isClosed || !outer.isUnannounced) continue;
    outer.lastLineAt = now;
    headings.unshift({ ...outer.liveAt(now), isHeading: true });
  }
  return headings;
}

/** Turns the rows into text: pinned rows where there is room for them, and plain lines where there is none. */
export class FrameBuilder {
  readonly #rowList: RowList;
  readonly #settings: Settings;
  readonly #widths = new HeldWidths();
  /** The steps whose first line a thread will write if the program is blocked until then. */
  readonly #lateLines = new Map<Row, Withdraw>();
  #nextLineAt = Number.POSITIVE_INFINITY;

  constructor(rowList: RowList, settings: Settings) {
    this.#rowList = rowList;
    this.#settings = settings;
  }

  /** A new row, a step that has started, or a status row with new text, is due a plain line. */
  scheduleLine(row: Row, now: number): void {
    if (row.isStatus) row.lineAt = Math.max(now, row.lastLineAt + STATUS_LINE_MS);
    else {
      const { plainIntervalMs } = this.#settings;
      row.lineAt = Math.max(
        row.showsAt,
        now + (row.isUnannounced ? Math.min(ANNOUNCE_MS, plainIntervalMs) : plainIntervalMs),
      );
    }
    this.#nextLineAt = Math.min(this.#nextLineAt, row.lineAt);
  }

  /** Follows `scheduleLine`, for a step that may block for longer than its line can wait. */
  backUpLine(row: Row, now: number): void {
    this.withdrawLine(row, now);
    if (isBrowser || this.#settings.mode !== 'plain' || !row.isUnannounced || row.model.state !== 'running') return;
    const withdraw = writeIfLate(this.#settings, () => row.render(now, viewportOf(undefined)), row.lineAt - now);
    if (withdraw) this.#lateLines.set(row, withdraw);
  }

  /** With no row, for all. */
  withdrawLine(row: Row | undefined, now: number): void {
    if (this.#lateLines.size === 0) return;
    for (const each of row ? [row] : this.#lateLines.keys()) {
      const isWritten = this.#lateLines.get(each)?.();
      this.#lateLines.delete(each);
      if (!isWritten) continue;
      each.lastLineAt = now;
      this.scheduleLine(each, now);
    }
  }

  /** True when frames must not slow down, or a step that ends soon after would never be announced. */
  isLineNear(now: number): boolean {
    return this.#settings.mode === 'plain' && this.#nextLineAt - now < ANNOUNCE_MS;
  }

  build(viewport: Viewport, room: number, now: number): FramePart {
    this.#rowList.reveal(now);
    return room > 0 ? this.#pinned(viewport, room, now) : this.#plain(viewport, now);
  }

  /** What the rows on the screen would leave in the log if the process died now. */
  finalRows(viewport: Viewport, now: number): DrawnRows {
    const left = this.#rowList.shown.filter((row) => row.isLeft).map((row) => row.abandonedAt(now));
    return drawLiveRows(left, { viewport, now, hold: NO_HOLD, isFinal: true });
  }

  #pinned(viewport: Viewport, room: number, now: number): FramePart {
    let lines: readonly string[] = [];
    this.#rowList.retire(room - this.#rowList.outputHeight, (leaving) => {
      const hold = this.#rowList.open.size > 0 ? this.#widths.peek : NO_HOLD;
      const rows = leaving.flatMap((row) => [...headingsOver(row, now), row.liveAt(now, row.finalOutput)]);
      lines = drawLiveRows(rows, { viewport, now, hold, isFinal: true }).rows;
    });
    const { rows, hidden } = this.#rowList.arrange(room, now);
    if (rows.length === 0) this.#widths.clear();
    const outputs = shareOutput(rows, hidden > 0 ? 0 : room - rows.length);
    const live = rows.map((row) => row?.liveAt(now, outputs.get(row)));
    const drawn = drawLiveRows(live, { viewport, now, hold: this.#widths.at(now), isFinal: false });
    if (hidden > 0) {
      const more = `${viewport.isUnicode ? '…' : '...'} and ${hidden} more`;
      drawn.rows.push(shortenEnd(more, viewport.columns, ''));
    }
    return {
      lines,
      rows: drawn.rows,
      taskbar: this.#settings.taskbar ? taskbarOf(rows, now) : '',
      get moving() {
        return drawn.moving;
      },
    };
  }

  #plain(viewport: Viewport, now: number): FramePart {
    const lines: string[] = [];
    const write = (row: Row): void => {
      // An indented line needs the lines of its parents above it, or it would seem part of the work before.
      const unannounced: Row[] = [];
      for (let outer = row.shownParent; outer; outer = outer.shownParent) {
        this.withdrawLine(outer, now);
        if (outer.isUnannounced || (row.isKeptFailure && outer.canHeadFailure)) unannounced.unshift(outer);
      }
      for (const outer of unannounced) {
        write(outer);
        this.scheduleLine(outer, now);
      }
      const line = row.render(now, viewport);
      if (line !== '' && line !== row.line) lines.push(line);
      lines.push(...row.renderOutput(now, viewport));
      if (row.isStatus) row.line = line;
      row.lastLineAt = now;
    };
    this.#rowList.retire(Number.NEGATIVE_INFINITY, (leaving) => leaving.forEach(write));
    if (now >= this.#nextLineAt) {
      this.#nextLineAt = Number.POSITIVE_INFINITY;
      for (const row of [...this.#rowList.open]) {
        if (row.lineAt <= now) this.withdrawLine(row, now);
        if (row.lineAt <= now) {
          row.lineAt = row.isStatus ? Number.POSITIVE_INFINITY : now + this.#settings.plainIntervalMs;
          if (row.model.state === 'running') write(row);
        }
        this.#nextLineAt = Math.min(this.#nextLineAt, row.lineAt);
      }
    }
    return { lines, rows: [], taskbar: '' };
  }
}
