import { realClock } from '../support/clock.js';
import { type OutputStream, safeWrite } from '../support/safe-write.js';
import { CLEAR_TASKBAR, ERASE_BELOW, synchronized } from './escapes.js';
import { inlineFrame, leastDrift, regionFrame, resizeFrame } from './frames.js';
import type { Guard } from './guard.js';
import { endsMidway, routeWrites } from './output-router.js';
import { isInBackground } from './process-stat.js';
import { ProgramOutput } from './program-output.js';
import { ResizeWatch } from './resize-watch.js';
import type { Size } from './size.js';
import { WrapKeeper } from './wrap-keeper.js';

/** readline and child processes erase rows without notice, so unchanged rows are painted again this often. */
const REPAINT_MS = 450;
/** Inline rows are put back after this many of the program's lines between two frames; then they wait for one. */
const INLINE_REDRAWS = 10;
const NO_ROWS: readonly string[] = [];

export interface LiveSettings {
  readonly stream: OutputStream;
  readonly device: number | undefined;
  readonly isInline: boolean;
  readonly guard: Guard | undefined;
}

/** Keeps rows below the program's output on a terminal. */
export class LiveDisplay {
  readonly #settings: LiveSettings;
  readonly #output: ProgramOutput;
  readonly #resizes: ResizeWatch;
  readonly #wraps: WrapKeeper;
  #shown = NO_ROWS;
  /** The rows of the last frame, which inline mode puts back after the program has written. */
  #wanted = NO_ROWS;
  #taskbar = '';
  #paintedAt = Number.NEGATIVE_INFINITY;
  #isGuarded = false;
  #isWriting = false;
  #isMidway = false;
  #isLineOpen = false;
  #redrawsLeft = 0;
  #stopRouting: (() => void) | undefined;

  constructor(settings: LiveSettings) {
    this.#settings = settings;
    this.#output = new ProgramOutput(settings.stream, settings.device);
    this.#resizes = new ResizeWatch(settings.stream, this.#output);
    this.#wraps = new WrapKeeper(this.#output);
  }

  get size(): Size {
    return this.#resizes.size;
  }

  /** False when the terminal is too small for rows, or belongs to another job. */
  get canPin(): boolean {
    return this.size.lines >= 3 && this.size.columns >= 1 && !isInBackground(this.#settings.device);
  }

  /** True when a drag has ended, and the rows that it took away have yet to come back. */
  needsFrame(now: number): boolean {
    const { settlesAt } = this.#resizes;
    return now >= settlesAt && this.#paintedAt < settlesAt && this.#wanted.length > 0;
  }

  nextCheckMs(now: number): number {
    return this.#resizes.nextCheckMs(now);
  }

  /** Takes the rows away as soon as the size changes, before the program's output can land on them. */
  checkSize(now: number): void {
    const resize = this.#resizes.check(now);
    if (resize === undefined || this.#shown.length === 0) return;
    const drift = leastDrift(this.#shown, resize.before, this.size);
    const canGoUp = resize.canUndoDrift && !isInBackground(this.#settings.device);
    this.#write(synchronized(resizeFrame(!this.#settings.isInline, drift > 0, canGoUp ? drift : 0)));
    this.#shown = NO_ROWS;
  }

  /** `lines` go into the log, and `rows` replace the pinned ones. `taskbar` is a whole sequence, or empty. */
  draw(lines: readonly string[], rows: readonly string[], taskbar: string): void {
    const now = realClock();
    // Composing runs users' code, which takes time and may write.
    const composedFor = this.size;
    this.checkSize(now);
    this.#resizes.noteChildren();
    this.#wanted = rows;
    this.#redrawsLeft = INLINE_REDRAWS;
    const isHeld = now < this.#resizes.settlesAt || this.size !== composedFor || this.#isMidway;
    const pinned = isHeld ? NO_ROWS : rows;
    if (rows.length > 0) this.#setGuarded(true);
    const text = this.#frame(lines, pinned, now) + this.#taskbarChange(taskbar);
    if (text !== '') this.#write(synchronized(text));
    if (rows.length === 0) this.#setGuarded(false);
  }

  release(): void {
    if (this.#isGuarded && this.canPin) this.draw(NO_ROWS, NO_ROWS, '');
    else this.abandon();
  }

  /** For a terminal that has gone to another job. Ctrl-Z has cleared it, but a shell may also just take it back. */
  abandon(): void {
    if (this.#shown.length > 0) this.#write(resizeFrame(!this.#settings.isInline));
    this.#shown = NO_ROWS;
    this.#wanted = NO_ROWS;
    const text = this.#taskbarChange('');
    if (text !== '') this.#write(text);
    this.#setGuarded(false);
  }

  #frame(lines: readonly string[], rows: readonly string[], now: number): string {
    const shown = this.#shown;
    const isIntact = now - this.#paintedAt < REPAINT_MS && this.#output.noticedAt <= this.#paintedAt;
    const isSame = rows.length === shown.length && rows.every((row, index) => row === shown[index]);
    if (lines.length === 0 && isSame && (isIntact || rows.length === 0)) return '';
    if (rows.length > 0 && (!isIntact || rows.length !== shown.length)) this.#paintedAt = now;
    this.#shown = rows;
    const frame = { shown, isIntact, lines, rows, size: this.size };
    const text = this.#settings.isInline ? inlineFrame(frame, this.#isLineOpen) : regionFrame(frame);
    return this.#wraps.prefix() + text;
  }

  #taskbarChange(taskbar: string): string {
    if (taskbar === this.#taskbar) return '';
    if (taskbar === '' || this.#taskbar === '') this.#settings.guard?.tell(taskbar === '' ? 'no-taskbar' : 'taskbar');
    this.#taskbar = taskbar;
    return taskbar || CLEAR_TASKBAR;
  }

  #setGuarded(isGuarded: boolean): void {
    if (isGuarded === this.#isGuarded) return;
    this.#isGuarded = isGuarded;
    const { guard, stream, isInline } = this.#settings;
    if (isGuarded) guard?.start((stream as { fd?: unknown }).fd);
    guard?.tell(isGuarded ? 'pinned' : 'released');
    this.#wraps.setActive(isGuarded);
    this.#stopRouting?.();
    this.#stopRouting = isGuarded && isInline ? this.#route() : undefined;
    this.#isMidway = false;
  }

  #route(): () => void {
    return routeWrites(this.#output.streams, {
      isOwnWrite: () => this.#isWriting,
      before: () => {
        this.checkSize(realClock());
        if (this.#shown.length > 0) this.#write(ERASE_BELOW);
        this.#shown = NO_ROWS;
      },
      after: (tail) => {
        const now = realClock();
        this.#output.look(now);
        this.#isMidway = endsMidway(tail);
        this.#output.isAtLineStart = tail.endsWith('\n');
        this.#isLineOpen = !this.#output.isAtLineStart;
        if (this.#isMidway || this.#isLineOpen || this.#redrawsLeft-- <= 0) return;
        if (this.needsFrame(now) || now < this.#resizes.settlesAt) return;
        this.#write(synchronized(this.#frame(NO_ROWS, this.#wanted, now)));
      },
    });
  }

  #write(text: string): void {
    this.#isWriting = true;
    safeWrite(this.#settings.stream, text);
    this.#isWriting = false;
    this.#output.discount();
  }
}
