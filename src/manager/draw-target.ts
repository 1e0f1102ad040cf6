import type { ChildProcess } from 'node:child_process';
import type { Viewport } from '../format/draw/viewport.js';
import { joinRows } from '../format/values/motion.js';
import { realClock } from '../support/clock.js';
import { warnThrown } from '../support/warn.js';
import { writeLines } from '../support/write-lines.js';
import { ChildList } from '../terminal/child-list.js';
import { LiveDisplay } from '../terminal/live-display.js';
import { WriteGate } from '../terminal/write-gate.js';
import { BlockedDrawing } from './blocked/blocked-drawing.js';
import type { LaidOutFrame } from './blocked/shared-screen.js';
import type { FrameSource, SharedDrawTarget } from './copy-contract.js';
import { BUSY_TICK_MS, FINAL_ROWS_MS, LAYOUT_MS } from './intervals.js';
import { moveRows } from './move-rows.js';
import type { Settings } from './options.js';
import { isLive, shareRoom } from './share-room.js';
import { viewportOf } from './viewport-of.js';

/** With this much unwritten, a frame that can wait is skipped. */
const CONGESTED_BYTES = 16 * 1024;
/** With this much, the reader is taken to be gone, and final lines are dropped too. */
const STUCK_BYTES = 16 * 1024 * 1024;
/** Final rows cost a second rendering. With up to this many, each frame may have its own. */
const CHEAP_FINAL_ROWS = 3;

const backlogOf = ({ stream }: Settings): number => (stream as { writableLength?: number }).writableLength ?? 0;

/** One terminal or stream, shared by all the managers that write to it. It holds the draw lock. */
export class DrawTarget implements SharedDrawTarget {
  readonly #device: number | undefined;
  readonly #onNeedsFrame: () => void;
  readonly #sources = new Set<FrameSource>();
  readonly #gate: WriteGate;
  readonly #children: ChildList;
  #display: LiveDisplay | undefined;
  #blocked: BlockedDrawing | undefined;
  /** Set while the screen has all that the sources last gave. */
  #last: { readonly frame: LaidOutFrame; readonly settings: Settings } | undefined;
  /** A frame runs users' code, which may ask for another: that one is `owed`, and follows it. */
  #lock: 'free' | 'drawing' | 'owed' = 'free';
  #isEnding = false;
  #suspensions = 0;
  /** When a frame last found that the terminal had been taken from under its rows. */
  #oustedAt = Number.NEGATIVE_INFINITY;
  /** The sources' `news`, as of the last frame that was let through. */
  #news = '';
  #finalRows = { madeAt: Number.NEGATIVE_INFINITY, rowCount: 0, stateChanges: 0 };

  /** `onNeedsFrame` must see to it that `watch` is called soon. */
  constructor(device: number | undefined, onNeedsFrame: () => void) {
    this.#device = device;
    this.#onNeedsFrame = onNeedsFrame;
    this.#gate = new WriteGate(device);
    this.#children = new ChildList(device, () => {
      for (const source of this.#sources) source.gather?.();
      this.frame(false);
    });
  }

  get isSuspended(): boolean {
    return this.#suspensions > 0;
  }

  join(source: FrameSource): void {
    this.#sources.add(source);
  }

  leave(source: FrameSource): void {
    this.#sources.delete(source);
    if ([...this.#sources].some(isLive)) return;
    this.#release();
    this.#children.stop();
  }

  trustChild(child: ChildProcess): void {
    this.#children.trust(child);
  }

  watch(now: number): number {
    if (this.#last) this.#display?.checkSize(now);
    if (now >= (this.#display?.needsFrameAt ?? Number.POSITIVE_INFINITY)) this.frame(false);
    const waitMs = (this.#display?.needsFrameAt ?? Number.POSITIVE_INFINITY) - now;
    return waitMs > 0 ? waitMs : BUSY_TICK_MS;
  }

  frame(isUrgent: boolean): void {
    if (this.#lock === 'drawing' && isUrgent) this.#lock = 'owed';
    if (this.#lock !== 'free' || this.isSuspended || this.#sources.size === 0) return;
    this.#withLock(() => this.#draw(isUrgent));
  }

  advance(): boolean {
    const display = this.#display;
    if (!this.#last || !display || this.#lock !== 'free') return false;
    const { frame, settings } = this.#last;
    const now = realClock();
    const laterMs = now - frame.madeAt;
    display.checkSize(now);
    // The next tick would be too late for a layout.
    if (laterMs > LAYOUT_MS - BUSY_TICK_MS || display.size !== frame.size || backlogOf(settings) > 0) return false;
    const permit = this.#gate.ask(false, display.isInline, this.#children.known, now);
    if (permit === 'background') return false;
    const rows = moveRows(frame, laterMs, frame.size.columns, permit);
    // A clock that has grown by a digit needs a wider column.
    if (permit === 'moving' && rows.some((row, index) => row.length !== frame.rows[index]?.length)) return false;
    this.#withLock(() => display.draw([], rows, frame.taskbar, settings, permit));
    this.#blocked?.noteAdvance(laterMs);
    return true;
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

  #withLock(draw: () => void): void {
    this.#lock = 'drawing';
    try {
      draw();
      if (this.#isFrameOwed && !this.isSuspended) this.#draw(true);
    } catch (error) {
      warnThrown('Drawing', error);
    } finally {
      this.#lock = 'free';
    }
    for (const source of this.#sources) source.drawn();
  }

  #draw(isUrgent: boolean): void {
    const sources = [...this.#sources];
    const { settings } = sources.find(isLive) ?? (sources[0] as FrameSource);
    const backlog = backlogOf(settings);
    const hadRows = this.#last !== undefined;
    this.#last = undefined;
    if (backlog > CONGESTED_BYTES && !isUrgent) return;
    const display = settings.mode === 'plain' ? undefined : this.#displayFor(settings);
    const madeAt = realClock();
    display?.checkSize(madeAt);
    const permit = display && this.#gate.ask(isUrgent || this.#hasNews, display.isInline, this.#children.known, madeAt);
    // bash takes the terminal at Ctrl-C, maybe before we hear the signal, and others' last lines would overtake ours.
    if (permit === 'background' && hadRows) this.#oustedAt = madeAt;
    if (permit === 'background' && !isUrgent && madeAt < this.#oustedAt + BUSY_TICK_MS) {
      this.#release();
      return;
    }
    const size = display?.hasRoom && permit !== 'background' ? display.size : undefined;
    const viewport = viewportOf(size);
    const capacity = size ? Math.min(settings.maxRows ?? Math.floor(size.lines / 2), size.lines - 2) : 0;
    const rooms = shareRoom(sources, capacity);
    const parts = sources.map((source, index) => source.compose(viewport, rooms[index] as number));
    const lines = backlog > STUCK_BYTES ? [] : parts.flatMap((part) => part.lines);
    if (!display || !permit || !size) {
      this.#release();
      writeLines(settings.stream, lines);
      return;
    }
    if (permit !== 'none') this.#news = this.#newsNow;
    const { rows, moving } = joinRows(this.#isEnding || this.isSuspended ? [] : parts);
    const taskbar = (rows.length > 0 && parts.find((part) => part.taskbar)?.taskbar) || '';
    const frame = { rows, moving, taskbar, size, madeAt };
    if (settings.helperProcess) this.#renewFinalRows(display, viewport, rows.length, lines.length > 0);
    if (rows.length > 0) this.#last = { frame, settings };
    display.draw(
      lines,
      permit === 'moving' ? rows : moveRows(frame, 0, size.columns, permit),
      taskbar,
      settings,
      permit,
    );
    if (this.#isEnding) display.flush();
    const managers = rows.length > 0 ? sources.filter(isLive).map((source) => source.settings) : [];
    this.#blocked?.handOver(managers, frame, { children: this.#children.known, holder: this.#gate.holder });
  }

  get #newsNow(): string {
    return Array.from(this.#sources, (source) => source.news).join('\n');
  }

  /** Earlier versions do not say what is new. */
  get #hasNews(): boolean {
    return this.#newsNow !== this.#news || [...this.#sources].some((source) => source.news === undefined);
  }

  #release(): void {
    this.#last = undefined;
    this.#display?.release();
    this.#blocked?.rest();
  }

  /** The figures of many rows can wait. A change of state cannot: a step that has begun must not be left as "not run". */
  #renewFinalRows(display: LiveDisplay, viewport: Viewport, rowCount: number, hasLines: boolean): void {
    const sources = [...this.#sources];
    const madeAt = realClock();
    const last = this.#finalRows;
    const stateChanges = sources.reduce((sum, source) => sum + (source.stateChanges ?? 0), 0);
    const isSame = !hasLines && rowCount === last.rowCount && stateChanges === last.stateChanges;
    if (isSame && rowCount > CHEAP_FINAL_ROWS && madeAt - last.madeAt < FINAL_ROWS_MS) return;
    this.#finalRows = { madeAt, rowCount, stateChanges };
    const parts = rowCount > 0 ? sources.flatMap((source) => source.finalRows?.(viewport) ?? []) : [];
    display.finalRows = parts.flatMap((part) => part.rows);
    display.finalRowsAlone = parts.some((part) => part.rowsAlone)
      ? parts.flatMap((part) => part.rowsAlone ?? part.rows)
      : undefined;
    this.#blocked?.setFinalRows(parts);
  }

  #displayFor({ stream }: Settings): LiveDisplay {
    this.#display ??= new LiveDisplay(stream, this.#device, {
      onNeedsFrame: this.#onNeedsFrame,
      onHelperStart: (shell) => this.trustChild(shell),
    });
    this.#blocked ??= new BlockedDrawing(this.#display, this.#device);
    this.#children.start();
    return this.#display;
  }
}
