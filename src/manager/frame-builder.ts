import type { Viewport } from '../format/draw/viewport.js';
import { indentOf } from '../format/row-format.js';
import { taskbarSequence } from '../terminal/taskbar.js';
import { cellWidth, truncate } from '../text/cells.js';
import { sanitize } from '../text/sanitize.js';
import type { FramePart } from './copy-contract.js';
import type { Settings } from './options.js';
import type { Row } from './row.js';
import type { RowList } from './row-list.js';

/** The cells that the default row needs after its label, for a bar that is worth looking at. */
const FIGURES_WIDTH = 56;
const MIN_LABEL_CAP = 12;
/** The label column narrows only after this long, so that bars do not jump as children come and go. */
const LABEL_HOLD_MS = 1000;
const STATUS_LINE_MS = 1000;

/** The width to pad descriptions to, so that bars line up. `held` is an earlier frame's width that must be kept. */
function labelWidthOf(rows: readonly (Row | undefined)[], columns: number, held: number): number {
  let widest = 0;
  let bars = 0;
  for (const row of rows) {
    if (row === undefined || row.isStatus) continue;
    bars++;
    const { desc } = row.model;
    if (desc !== '') widest = Math.max(widest, indentOf(row.depth, columns) + cellWidth(sanitize(desc)));
  }
  return bars > 1 || held > 0 ? Math.max(widest, held) : 0;
}

const capped = (width: number, columns: number): number =>
  Math.min(width, Math.max(MIN_LABEL_CAP, columns - FIGURES_WIDTH));

function taskbarOf(rows: readonly (Row | undefined)[], now: number): string {
  const tops = rows.flatMap((row) => (row && !row.isStatus && !row.shownParent ? [row.model.snapshot(now)] : []));
  if (tops.length === 0) return '';
  const known = tops.flatMap(({ percentage }) => (percentage === null ? [] : [Math.min(percentage, 100)]));
  const mean = known.reduce((sum, percentage) => sum + percentage, 0) / (known.length || 1);
  if (tops.some(({ state }) => state === 'failed')) return taskbarSequence('error', mean);
  if (tops.every(({ state }) => state === 'paused')) return taskbarSequence('paused', mean);
  return taskbarSequence(known.length === 0 ? 'unknown' : 'normal', mean);
}

/** Turns the rows into text: pinned rows where there is room for them, and plain lines where there is none. */
export class FrameBuilder {
  readonly #rowList: RowList;
  readonly #settings: Settings;
  #labelWidth = 0;
  #labelNeededAt = 0;
  #nextLineAt = Number.POSITIVE_INFINITY;

  constructor(rowList: RowList, settings: Settings) {
    this.#rowList = rowList;
    this.#settings = settings;
  }

  /** A new row, or a status row with new text, is due a plain line. */
  scheduleLine(row: Row, now: number): void {
    if (row.isStatus) row.lineAt = Math.max(now, row.lastLineAt + STATUS_LINE_MS);
    else row.lineAt = Math.max(row.showsAt, now + this.#settings.plainIntervalMs);
    this.#nextLineAt = Math.min(this.#nextLineAt, row.lineAt);
  }

  build(viewport: Viewport, room: number, now: number): FramePart {
    this.#rowList.reveal(now);
    return room > 0 ? this.#pinned(viewport, room, now) : this.#plain(viewport, now);
  }

  /** What the rows on the screen would leave in the log if the process died now. */
  finalRows(viewport: Viewport, now: number): string[] {
    const left = this.#rowList.shown.filter((row) => row.isLeft);
    const labelWidth = capped(labelWidthOf(left, viewport.columns, 0), viewport.columns);
    return left.map((row) => row.render(now, viewport, labelWidth, true)).filter((line) => line !== '');
  }

  #pinned(viewport: Viewport, room: number, now: number): FramePart {
    const lines: string[] = [];
    const { columns } = viewport;
    this.#rowList.retire(room, (leaving) => {
      const held = this.#rowList.open.size > 0 ? this.#labelWidth : 0;
      const labelWidth = capped(labelWidthOf(leaving, columns, held), columns);
      for (const row of leaving) lines.push(row.render(now, viewport, labelWidth));
    });
    const { rows, hidden } = this.#rowList.arrange(room, now);
    const needed = labelWidthOf(rows, columns, 0);
    if (needed >= this.#labelWidth || now - this.#labelNeededAt >= LABEL_HOLD_MS || rows.length === 0) {
      this.#labelWidth = needed;
      this.#labelNeededAt = now;
    }
    const labelWidth = capped(
      needed === this.#labelWidth ? needed : labelWidthOf(rows, columns, this.#labelWidth),
      columns,
    );
    const texts = rows.map((row) => row?.render(now, viewport, labelWidth) ?? '');
    if (hidden > 0) texts.push(truncate(`${viewport.isUnicode ? '…' : '...'} and ${hidden} more`, columns));
    const taskbar = this.#settings.taskbar ? taskbarOf(rows, now) : '';
    return { lines: lines.filter((line) => line !== ''), rows: texts, taskbar };
  }

  #plain(viewport: Viewport, now: number): FramePart {
    const lines: string[] = [];
    const write = (row: Row): void => {
      const line = row.render(now, viewport, 0);
      if (line !== '' && line !== row.line) lines.push(line);
      if (row.isStatus) row.line = line;
      row.lastLineAt = now;
    };
    this.#rowList.retire(Number.NEGATIVE_INFINITY, (leaving) => leaving.forEach(write));
    if (now >= this.#nextLineAt) {
      this.#nextLineAt = Number.POSITIVE_INFINITY;
      for (const row of [...this.#rowList.open]) {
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
