import { realClock } from '../support/clock.js';
import { safeWrite } from '../support/safe-write.js';
import { warnThrown } from '../support/warn.js';
import { LiveDisplay } from '../terminal/live-display.js';
import { BlockedDrawing } from './blocked/blocked-drawing.js';
import type { FrameSource, SharedDrawTarget } from './copy-contract.js';
import { LastFrame } from './last-frame.js';
import type { Settings } from './options.js';
import { isLive, shareRoom } from './share-room.js';
import { viewportOf } from './viewport-of.js';

/** With this much unwritten, a frame that can wait is skipped. */
const CONGESTED_BYTES = 16 * 1024;
/** With this much, the reader is taken to be gone, and final lines are dropped too. */
const STUCK_BYTES = 16 * 1024 * 1024;
/** Final rows cost a second rendering, so each one puts off the next renewal. Frames go on for longer than the most. */
const FINAL_ROW_MS = 40;
const MAX_FINAL_ROWS_MS = 500;
/** How soon a frame that the program's output holds up is tried again. */
const RETRY_MS = 100;

/** A `staged` frame goes only to the drawing thread, unless it has lines for the log. */
type FrameKind = 'urgent' | 'due' | 'staged';

const backlogOf = ({ stream }: Settings): number => (stream as { writableLength?: number }).writableLength ?? 0;

/** One terminal or stream, shared by all the managers that write to it. It holds the draw lock. */
export class DrawTarget implements SharedDrawTarget {
  readonly #device: number | undefined;
  readonly #onNeedsFrame: () => void;
  readonly #sources = new Set<FrameSource>();
  #display: LiveDisplay | undefined;
  #blocked: BlockedDrawing | undefined;
  /** Set while the screen has all that the sources last gave. */
  #last: { readonly frame: LastFrame; readonly settings: Settings } | undefined;
  /** A frame runs users' code, which may ask for another: that one is `owed`, and follows it. */
  #lock: 'free' | 'drawing' | 'owed' = 'free';
  #isEnding = false;
  #suspensions = 0;
  #finalRows = { dueAt: Number.NEGATIVE_INFINITY, rowCount: 0, stateChanges: 0 };

  /** `onNeedsFrame` must see to it that `watch` is called soon. */
  constructor(device: number | undefined, onNeedsFrame: () => void) {
    this.#device = device;
    this.#onNeedsFrame = onNeedsFrame;
  }

  get isSuspended(): boolean {
    return this.#suspensions > 0;
  }

  get hasThread(): boolean {
    return this.#blocked?.isReady ?? false;
  }

  join(source: FrameSource): void {
    this.#sources.add(source);
  }

  leave(source: FrameSource): void {
    this.#sources.delete(source);
    if (![...this.#sources].some(isLive)) this.#release();
  }

  watch(now: number): number {
    if (now >= (this.#display?.needsFrameAt ?? Number.POSITIVE_INFINITY)) this.frame(false);
    const waitMs = (this.#display?.needsFrameAt ?? Number.POSITIVE_INFINITY) - now;
    return waitMs > 0 ? waitMs : RETRY_MS;
  }

  frame(isUrgent: boolean): void {
    this.#frame(isUrgent ? 'urgent' : 'due');
  }

  advance(): boolean {
    const display = this.#display;
    if (!this.#last || !display || this.#lock !== 'free') return false;
    const { frame, settings } = this.#last;
    const now = realClock();
    display.checkSize(now);
    const rows = frame.rowsAt(now, display.size);
    if (!rows || backlogOf(settings) > 0 || !display.canPin) return false;
    this.#withLock(() => display.draw([], rows, frame.taskbar, settings));
    this.#blocked?.noteAdvance(now - frame.madeAt);
    return true;
  }

  stage(): void {
    this.#frame('staged');
  }

  expectBlocks(): void {
    if (this.#blocked) this.#blocked.hasSeenBlock = true;
  }

  suspend(): void {
    if (this.#suspensions++ > 0) return;
    this.#last = undefined;
    this.#display?.lend();
    this.#blocked?.rest();
  }

  resume(): void {
    if (this.#suspensions > 0 && --this.#suspensions === 0) this.frame(true);
  }

  /** The process may end from inside a frame or a suspension. */
  end(): void {
    this.#isEnding = true;
    this.#lock = 'free';
    this.#suspensions = 0;
  }

  get #isFrameOwed(): boolean {
    return this.#lock === 'owed';
  }

  #frame(kind: FrameKind): void {
    if (this.#lock === 'drawing' && kind === 'urgent') this.#lock = 'owed';
    if (this.#lock !== 'free' || this.isSuspended || this.#sources.size === 0) return;
    this.#withLock(() => this.#draw(kind));
  }

  #withLock(draw: () => void): void {
    this.#lock = 'drawing';
    try {
      draw();
      if (this.#isFrameOwed && !this.isSuspended) this.#draw('urgent');
    } catch (error) {
      warnThrown('Drawing', error);
    } finally {
      this.#lock = 'free';
    }
    for (const source of this.#sources) source.drawn();
  }

  #draw(kind: FrameKind): void {
    const sources = [...this.#sources];
    const { settings } = sources.find(isLive) ?? (sources[0] as FrameSource);
    const backlog = backlogOf(settings);
    this.#last = undefined;
    if (backlog > CONGESTED_BYTES && kind !== 'urgent') return;
    const display = settings.mode === 'plain' ? undefined : this.#displayFor(settings);
    const madeAt = realClock();
    display?.checkSize(madeAt);
    const size = display?.canPin ? display.size : undefined;
    const viewport = viewportOf(size);
    const capacity = size ? Math.min(settings.maxRows ?? Math.floor(size.lines / 2), size.lines - 2) : 0;
    const rooms = shareRoom(sources, capacity);
    const parts = sources.map((source, index) => source.compose(viewport, rooms[index] as number));
    const lines = backlog > STUCK_BYTES ? [] : parts.flatMap((part) => part.lines);
    if (display && size) {
      const rows = this.#isEnding || this.isSuspended ? [] : parts.flatMap((part) => part.rows);
      const taskbar = (rows.length > 0 && parts.find((part) => part.taskbar)?.taskbar) || '';
      const isStaged = kind === 'staged' && lines.length === 0 && rows.length > 0;
      if (settings.helperProcess && this.#takeFinalRowsTurn(rows.length, isStaged || lines.length > 0)) {
        const finalParts = rows.length > 0 ? sources.flatMap((source) => source.finalRows?.(viewport) ?? []) : [];
        display.finalRows = finalParts.flatMap((part) => part.rows);
        this.#blocked?.setFinalRows(finalParts);
      }
      if (!isStaged) {
        if (rows.length > 0) this.#last = { frame: new LastFrame(parts, taskbar, size, madeAt), settings };
        display.draw(lines, rows, taskbar, settings);
      }
      if (this.#isEnding) display.flush();
      const managers = sources.filter(isLive).map((source) => source.settings);
      this.#blocked?.handOver(managers, rows.length > 0 ? parts : []);
    } else {
      this.#release();
      if (lines.length > 0) safeWrite(settings.stream, `${lines.join('\n')}\n`);
    }
  }

  #release(): void {
    this.#last = undefined;
    this.#display?.release();
    this.#blocked?.rest();
  }

  /**
   * Turns that were not used are saved up for a while, so that a short burst of frames has one each. Figures can wait
   * for a turn. A change of state cannot: a step that has begun must not be left as "not run".
   */
  #takeFinalRowsTurn(rowCount: number, isNeeded: boolean): boolean {
    const now = realClock();
    const last = this.#finalRows;
    let stateChanges = 0;
    for (const source of this.#sources) stateChanges += source.stateChanges ?? 0;
    if (now < last.dueAt && rowCount === last.rowCount && stateChanges === last.stateChanges && !isNeeded) return false;
    const from = Math.min(now, Math.max(last.dueAt, now - MAX_FINAL_ROWS_MS));
    this.#finalRows = { dueAt: from + Math.min(rowCount * FINAL_ROW_MS, MAX_FINAL_ROWS_MS), rowCount, stateChanges };
    return true;
  }

  #displayFor({ stream }: Settings): LiveDisplay {
    this.#display ??= new LiveDisplay(stream, this.#device, this.#onNeedsFrame);
    this.#blocked ??= new BlockedDrawing(this.#display, this.#device);
    return this.#display;
  }
}
