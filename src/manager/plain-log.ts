import type { Viewport } from '../format/draw/viewport.js';
import { drawRows } from '../format/draw-rows.js';
import { inTreeOrder } from '../rows/order.js';
import { isComplete } from '../rows/outcome.js';
import { breakCommands } from '../support/ci-commands.js';
import type { Settings } from './options.js';
import { PATH_LABELS, type Row } from './row.js';
import type { RowList } from './row-list.js';

const STATUS_LINE_MS = 1000;
const MIN_STALL_MS = 1000;
/** A row with nothing new to say waits twice as long each time, up to this. CI services end a job after ten silent minutes. */
const MAX_SILENCE_MS = 300_000;

/** Rows that end in one frame come in the order of the tree. A line that stands alone must follow those of its children. */
function childrenFirst(rows: readonly Row[]): Row[] {
  const ordered: Row[] = [];
  const waiting: Row[] = [];
  for (const row of rows) {
    while (waiting.length > 0 && !isUnder(row, waiting.at(-1) as Row)) ordered.push(waiting.pop() as Row);
    (row.standsAlone ? waiting : ordered).push(row);
  }
  return ordered.concat(waiting.reverse());
}

function isUnder(row: Row, outer: Row): boolean {
  let step = row.parent;
  while (step && step.id > outer.id) step = step.parent;
  return step === outer;
}

/** Decides which plain lines are written, where there is no room for pinned rows. */
export class PlainLog {
  /** Set to give every open row a line in the next frame, due or not. */
  wantsAll = false;
  readonly #rowList: RowList;
  readonly #settings: Settings;
  #dueAt = Infinity;

  constructor(rowList: RowList, settings: Settings) {
    this.#rowList = rowList;
    this.#settings = settings;
  }

  /** A new row, a step that has started, or a status row with new text, is due a line. True if that is now. */
  schedule(row: Row, now: number): boolean {
    const { log } = row;
    if (row.isStatus) log.dueAt = Math.max(now, log.namedAt + STATUS_LINE_MS);
    else {
      const beginsNow = row.isUnannounced && row.isLeft && row.model.state === 'running';
      log.dueAt = Math.max(row.showsAt, beginsNow ? now : now + this.#settings.plainIntervalMs);
    }
    this.#dueAt = Math.min(this.#dueAt, log.dueAt);
    return log.dueAt <= now;
  }

  /** The last lines of the rows that have ended, and then those that are due. */
  lines(viewport: Viewport, now: number): string[] {
    const groups: string[][] = [];
    this.#rowList.retire(-Infinity, (leaving) => {
      for (const row of childrenFirst(leaving)) {
        // A classic row that stays only to hold others has no line.
        if (row.standsAlone || row.isLeft) groups.push(this.#write(row, viewport, now, row.finalOutput));
      }
    });
    if (this.wantsAll) {
      this.wantsAll = false;
      for (const row of inTreeOrder([...this.#rowList.open].filter(({ isListed }) => isListed)).keys()) {
        row.log.news = undefined;
        groups.push(this.#write(row, viewport, now, row.output));
        row.log.dueAt = row.isStatus ? Infinity : now + this.#settings.plainIntervalMs;
      }
    }
    if (now >= this.#dueAt) {
      const due = [...this.#rowList.open].filter(({ log }) => log.dueAt <= now);
      // Children first, since their lines may leave their parents nothing to say.
      const dueGroups = due.reverse().map((row) => this.#takeTurn(row, viewport, now));
      for (const group of dueGroups.reverse()) groups.push(group);
      this.#dueAt = Infinity;
      for (const { log } of this.#rowList.open) this.#dueAt = Math.min(this.#dueAt, log.dueAt);
    }
    return groups.flat().map((line) => breakCommands(line));
  }

  #takeTurn(row: Row, viewport: Viewport, now: number): string[] {
    const { log, model } = row;
    const { plainIntervalMs } = this.#settings;
    log.dueAt = row.isStatus ? Infinity : now + plainIntervalMs;
    if (model.state !== 'running') return [];
    const latest = model.output?.lines.at(-1);
    const output = latest === undefined || latest === log.output ? undefined : [latest];
    log.output = latest;
    if (!row.standsAlone) return this.#write(row, viewport, now, output);

    const news = row.newsAt(now);
    const isBeginning = row.isUnannounced && row.isLeft;
    const hasChanged = log.news === undefined ? model.count !== model.timing.initial : news !== log.news;
    const isNew = isBeginning || hasChanged || output !== undefined;
    log.news = news;
    if (!isNew && now < log.silentUntil) return [];
    log.silenceMs = Math.max(plainIntervalMs, isNew ? 0 : Math.min(2 * log.silenceMs, MAX_SILENCE_MS));
    const stillMs = model.timing.stillMs(now);
    const isCounting = (model.total !== null || model.count !== 0) && !isComplete(model) && !isBeginning;
    const isStalled = isCounting && stillMs >= Math.max(plainIntervalMs, MIN_STALL_MS);
    return this.#write(row, viewport, now, output, isStalled ? stillMs : undefined);
  }

  #write(row: Row, viewport: Viewport, now: number, output?: readonly string[], stalledMs?: number): string[] {
    const view = row.standsAlone ? row.aloneAt(now, viewport, output) : row.viewAt(now, row.depth, output);
    const lines = drawRows([{ ...view, stalledMs }], { viewport }).rows;
    if (row.isStatus && lines[0] === row.log.news) return [];
    if (row.isStatus) row.log.news = lines[0];
    row.log.namedAt = now;
    if (!row.standsAlone) return lines;
    // Turns come a little late, so each silence ends between two of them. A parent's ends after the child's next line.
    const { plainIntervalMs } = this.#settings;
    const nextAt = now + (row.model.isClosed ? 0 : row.log.silenceMs);
    row.log.silentUntil = nextAt - plainIntervalMs / 2;
    for (let outer = row.parent, left = PATH_LABELS; outer && left > 1; outer = outer.parent, left--) {
      outer.log.namedAt = now;
      outer.log.silentUntil = nextAt + plainIntervalMs;
    }
    return lines;
  }
}
