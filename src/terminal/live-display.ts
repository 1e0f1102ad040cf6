import type { ChildProcess } from 'node:child_process';
import { realClock } from '../support/clock.js';
import type { OutputStream } from '../support/safe-write.js';
import { detectDrift, settleMs } from './capabilities.js';
import { descriptorOf } from './descriptors.js';
import { type Drift, leastWidth, NOTICE_LAG_MS, undoDrift } from './drift.js';
import { RESET_MARGINS, synchronized } from './escapes.js';
import {
  clearAhead,
  clearBelow,
  clearRows,
  inlineFrame,
  insertLines,
  MAX_HEIGHT,
  REPAINT_MS,
  reclaimRow,
  regionFrame,
} from './frames.js';
import { HelperProcess } from './helper-process.js';
import { isInBackground } from './job-control.js';
import type { ScreenLock } from './screen-lock.js';
import { onResize, readSize, type Size } from './size.js';
import { CLEAR_TASKBAR, Taskbar } from './taskbar.js';
import { type OutputListener, ProgramOutput } from './watch/program-output.js';
import { PLAIN_STATE, type ProgramState } from './watch/program-state.js';
import { hasCommand, startsWithText } from './watch/splitter.js';
import { WriteBudget } from './watch/write-budget.js';
import type { Permit } from './write-gate.js';

/** Erasing the screen, resetting it, and changing to the other one. */
const ERASES_ROWS = /\x1b(?:c|\[[02]?J|\[\?(?:47|1047|1049)[hl])/;
const MAX_HELD_LINES = 1000;
const NONE: readonly string[] = [];

export interface LiveOptions {
  readonly mode: string;
  readonly helperProcess: boolean;
  readonly handleSignals?: boolean;
}

export interface DisplayOwner {
  /** Must see to it that a frame is drawn by `needsFrameAt`. */
  readonly onNeedsFrame: () => void;
  readonly onHelperStart: (shell: ChildProcess) => void;
}

/** Keeps rows below the program's output on a terminal. */
export class LiveDisplay implements OutputListener {
  size: Size = { columns: 0, lines: 0 };
  /** Set while another thread draws too. */
  screenLock: ScreenLock | undefined;
  /** The rows for the helper process to leave in the log, should the program die after the next `draw`. */
  finalRows: readonly string[] = NONE;
  /** The same, should it die alone. Present while some of the rows are those of other programs. */
  finalRowsAlone: readonly string[] | undefined;
  readonly #stream: OutputStream;
  readonly #device: number | undefined;
  readonly #owner: DisplayOwner;
  readonly #output: ProgramOutput;
  readonly #budget = new WriteBudget();
  readonly #taskbar = new Taskbar();
  readonly #drift: Drift | undefined;
  #sizeSeenAt = 0;
  #helper: HelperProcess | undefined;
  #isInline = false;
  /** Set while there are rows to keep, or a frame that waits for the program. */
  #stopWatching: (() => void) | undefined;
  /** What the screen should have. */
  #wanted = { lines: NONE, rows: NONE, taskbar: '' };
  #sentRows: readonly string[] | undefined = NONE;
  #shown = NONE;
  #paintedAt = Number.NEGATIVE_INFINITY;
  /** `waiting`: the screen is behind `wanted`. `displaced`: a resize has also moved the rows that are shown. */
  #screen: 'current' | 'waiting' | 'displaced' = 'current';
  /** Set from a resize until rows of the new size are drawn. */
  #settlesAt: number | undefined;
  /** What the write gate last said. `still` and `away` hold until that frame has been written. */
  #permit: Permit = 'moving';

  constructor(stream: OutputStream, device: number | undefined, owner: DisplayOwner) {
    this.#stream = stream;
    this.#device = device;
    this.#owner = owner;
    const terminal = detectDrift(process.env);
    this.#drift = terminal && { terminal, quietAt: 0 };
    this.#output = new ProgramOutput(stream, device);
  }

  /** False when the terminal is too small for rows. */
  get hasRoom(): boolean {
    return this.size.lines >= 3 && this.size.columns >= 1;
  }

  get isInline(): boolean {
    return this.#isInline;
  }

  get helperDescriptor(): number | undefined {
    return this.#helper?.inputDescriptor;
  }

  /** When the rows that a resize or the program's output took away can come back. */
  get needsFrameAt(): number {
    const isBehind = this.#screen !== 'current' && this.#permit !== 'none';
    return this.#settlesAt ?? (isBehind ? this.#budget.renewsAt : Number.POSITIVE_INFINITY);
  }

  /** Takes the rows away as soon as the size changes, before the program's output can land on them. */
  checkSize(now: number, canWrite: boolean = this.#output.canWrite(now)): void {
    const size = readSize(this.#stream);
    const [before, seenAt] = [this.size, this.#sizeSeenAt];
    this.#sizeSeenAt = now;
    if (size.columns === before.columns && size.lines === before.lines) return;
    this.size = size;
    if (!this.#stopWatching) return;
    this.#output.tracker.cursor.resize(size.columns);
    if (this.#wanted.rows.length > 0 || this.#settlesAt !== undefined) this.#settlesAt = now + settleMs(process.env);
    this.locked(() => {
      this.#wanted.rows = NONE;
      this.#screen = 'displaced';
      if (!canWrite || this.#permit === 'none') return;
      if (this.#permit === 'moving') this.#write(() => undoDrift(this.#drift, this.#shown, before, seenAt, size));
      this.#update(now);
    });
    this.#owner.onNeedsFrame();
  }

  /** `lines` go into the log, and `rows` replace the pinned ones. `taskbar` is a whole sequence, or empty. */
  draw(lines: readonly string[], rows: readonly string[], taskbar: string, options: LiveOptions, permit: Permit): void {
    if (!this.#stopWatching && lines.length + rows.length > 0) this.#start(options, rows.length > 0);
    if (this.#stopWatching) this.locked(() => this.#want(lines, rows, taskbar, permit));
  }

  /** Removes the rows. Ctrl-Z has done so for a job in the background, but a shell may also just take the terminal. */
  release(): void {
    if (!this.#stopWatching) return;
    if (!this.#canPin) this.#screen = 'displaced';
    this.locked(() => this.#want(NONE, NONE, '', 'moving'));
  }

  /** Leaves nothing pinned, not even finished lines that wait for the end of a prompt. */
  lend(): void {
    this.#output.tracker.cursor.isTopUnknown = false;
    this.release();
  }

  /** For when nothing can wait for the program any longer: it is ending, or has gone back to its log. */
  readonly flush = (): void => {
    const { cursor } = this.#output.tracker;
    if (cursor.isTopUnknown) cursor.endBlock();
    if (this.#screen !== 'current' || this.#wanted.lines.length > 0) this.locked(() => this.#update(realClock()));
  };

  /** Keeps the other thread off the screen for the time of `work`. */
  locked(work: () => void): void {
    this.#lock();
    try {
      work();
    } finally {
      this.#unlock();
    }
  }

  before(text: string, canWrite: boolean, now: number): void {
    this.#lock();
    const isAttended = this.#budget.take(now, this.#isInline);
    if (isAttended) this.checkSize(now, canWrite);
    if (this.#wanted.lines.length > 0 && canWrite && this.#output.tracker.isLogLine(text)) this.flush();
    this.#noteMove(now);
    if (this.#shown.length === 0) return;
    if (this.#isInline || (hasCommand(text) && ERASES_ROWS.test(text))) {
      // tmux saves an erased screen to its history, so the rows go first.
      // The echo of Enter carries the cursor onto an inline row.
      const isOnRow = this.#isInline && startsWithText(text);
      if (canWrite) this.#write((program) => this.#clearRows(program) + (isOnRow ? clearAhead(program) : ''));
      if (this.#screen === 'current') this.#screen = 'waiting';
      this.#paintedAt = Number.NEGATIVE_INFINITY;
    } else if (isAttended && canWrite && !this.#output.tracker.cursor.isRowUsed && startsWithText(text)) {
      // A terminal resizes before it says so, and a new line may by now be starting on top of a row.
      this.#output.write(clearAhead(this.#output.tracker.state(1)));
    }
  }

  after(now: number): void {
    this.#catchUp(now, false);
    this.#unlock();
  }

  #lock(): void {
    const drawn = this.screenLock?.lock();
    if (!drawn) return;
    this.#shown = drawn;
    this.#sentRows = undefined;
    this.#helper?.forgetFinal();
    if (drawn.length > 0 && this.#wanted.rows.length > 0) this.#wanted.rows = drawn;
  }

  #unlock(): void {
    if (!this.screenLock) return;
    const program = this.#programState;
    // Rows that wait out a resize count too: if the program blocks now, only the thread can bring them back.
    const hasRows = this.#wanted.rows.length > 0 || this.#settlesAt !== undefined;
    const isSettled = hasRows && this.#wanted.lines.length === 0 && this.#screen !== 'displaced';
    // To keep a pending wrap, a frame must write on the program's row, where a child may have printed since.
    const isOpen = isSettled && program.resumeWrap === '';
    this.screenLock.unlock(
      this.#shown.length,
      isOpen ? { ...program, writableAt: this.#output.writableAt, drift: this.#drift } : undefined,
    );
  }

  get #canPin(): boolean {
    return this.hasRoom && !isInBackground(this.#device);
  }

  get #programState(): ProgramState {
    return this.#output.tracker.state(this.size.lines - Math.max(1, this.#shown.length));
  }

  #catchUp(now: number, isFrame: boolean): void {
    const { column, isGuessed, isTopUnknown } = this.#output.tracker.cursor;
    if (this.#permit === 'none') return;
    if (this.#screen === 'current' && (isTopUnknown || this.#wanted.lines.length === 0)) return;
    // Where the column is not known, each frame may cost a pending wrap, so the rows wait for one that is due.
    const isCheap = !this.#budget.isSpent && column >= 0 && !(isGuessed && column > 0);
    const isWelcome = isFrame || this.#wanted.rows.length === 0 || (isCheap && !isInBackground(this.#device));
    if (isWelcome && this.#output.canWrite(now)) this.#update(now);
    else if (!isFrame) this.#owner.onNeedsFrame();
  }

  #start({ mode, helperProcess, handleSignals }: LiveOptions, hasRows: boolean): void {
    const descriptor = helperProcess && hasRows ? descriptorOf(this.#stream) : undefined;
    if (descriptor !== undefined) this.#helper ??= new HelperProcess(descriptor, this.#owner.onHelperStart);
    const hasHelperFailed = descriptor !== undefined && !this.#helper?.start();
    this.#isInline = mode === 'inline' || (hasHelperFailed && !handleSignals);
    this.#output.start(this);
    this.#output.tracker.cursor.resize(this.size.columns);
    const stopListening = onResize(this.#stream, this.#device, () => this.checkSize(realClock()));
    process.on('exit', this.flush);
    this.#stopWatching = () => {
      this.#stopWatching = undefined;
      this.#output.stop();
      stopListening();
      process.removeListener('exit', this.flush);
    };
  }

  #want(lines: readonly string[], rows: readonly string[], taskbar: string, permit: Permit): void {
    const now = realClock();
    // Whatever a child has done to the rows is mended when it has gone.
    if (permit === 'moving' && this.#permit !== 'moving') {
      this.#paintedAt = Number.NEGATIVE_INFINITY;
      this.#noteMove(now);
    }
    if (permit !== 'none' || this.#permit === 'moving') this.#permit = permit;
    if (rows.length === 0 || now >= (this.#settlesAt ?? 0)) this.#settlesAt = undefined;
    this.#wanted = { lines: this.#wanted.lines.concat(lines), rows: this.#settlesAt ? NONE : rows, taskbar };
    if (this.#screen === 'current') this.#screen = 'waiting';
    // Composing the rows ran users' code, which takes time.
    this.checkSize(now);
    this.#catchUp(now, true);
    this.#sendFinalRows();
  }

  /** Brings the screen up to what is wanted. */
  #update(now: number): void {
    const { taskbar } = this.#wanted;
    const held = this.#heldLines();
    const lines = held.length > 0 ? NONE : this.#wanted.lines;
    const room = Math.floor(this.size.lines / 2) - this.#wanted.rows.length;
    const pinned = held.length > 0 && room > 0 ? [...held.slice(-room), ...this.#wanted.rows] : this.#wanted.rows;
    const hasChild = this.#permit !== 'moving';
    // Nothing would take inline rows out of the way of a child's lines.
    const rows = this.#permit === 'away' || (hasChild && this.#isInline) ? NONE : pinned;
    const isDisplaced = this.#screen === 'displaced' && this.#shown.length > 0;
    const isIntact = !hasChild && now - this.#paintedAt < REPAINT_MS;
    if (hasChild) this.#permit = 'none';
    this.#screen = 'current';
    this.#wanted.lines = held;
    if (pinned.length > 0) this.#helper?.set('restore', this.#restoring(taskbar !== ''));
    this.#sendFinalRows();
    if (isDisplaced) this.#write((program) => this.#clearRows(program) + reclaimRow(program));
    const shown = this.#shown;
    const isSame = rows.length === shown.length && rows.every((row, index) => row === shown[index]);
    const isDue = lines.length > 0 || !isSame || (!isIntact && !hasChild && rows.length > 0);
    if (!isIntact || rows.length !== shown.length) this.#paintedAt = now;
    const frame = { shown, isIntact, lines, rows, height: this.size.lines };
    const isReshaped = (): boolean => `${rows.map(leastWidth)}` !== `${shown.map(leastWidth)}`;
    if (this.#drift && (lines.length > 0 || isReshaped())) this.#noteMove(now);
    this.#shown = rows;
    const toBytes = this.#isInline ? inlineFrame : regionFrame;
    this.#write((program) => (isDue ? toBytes(frame, program) : '') + this.#taskbar.change(taskbar, now));
    if (pinned.length > 0 || this.#settlesAt !== undefined) return;
    this.#helper?.set('restore', '');
    this.#stopWatching?.();
  }

  /** A line put inside a block would be erased by its next redraw, so it waits, pinned if there is room. */
  #heldLines(): readonly string[] {
    const { lines } = this.#wanted;
    if (lines.length === 0 || !this.#output.tracker.cursor.isTopUnknown || this.#screen === 'displaced') return NONE;
    return lines.length <= MAX_HELD_LINES && this.#canPin ? lines : NONE;
  }

  #sendFinalRows(): void {
    const { lines } = this.#wanted;
    const open = this.#wanted.rows.length > 0 || this.#settlesAt !== undefined ? this.finalRows : NONE;
    const rows = lines.length > 0 ? [...lines.slice(-this.size.lines), ...open] : open;
    if (rows !== this.#sentRows) this.#helper?.set('final', insertLines(rows, PLAIN_STATE));
    this.#sentRows = rows;
    const alone = open !== NONE && this.finalRowsAlone && [...lines.slice(-this.size.lines), ...this.finalRowsAlone];
    // An empty text would stand for none at all.
    this.#helper?.set('alone', alone ? insertLines(alone, PLAIN_STATE) || RESET_MARGINS : '');
  }

  #noteMove(now: number): void {
    if (this.#drift) this.#drift.quietAt = now + NOTICE_LAG_MS;
  }

  #clearRows(program: ProgramState): string {
    this.#shown = NONE;
    return clearRows(this.size.lines || MAX_HEIGHT, this.#isInline, program);
  }

  /** What the helper process prints. The shell's prompt may by then stand on an inline row. */
  #restoring(hasTaskbar: boolean): string {
    const first = this.#isInline ? clearAhead(PLAIN_STATE) : RESET_MARGINS;
    return first + clearBelow(MAX_HEIGHT, PLAIN_STATE) + (hasTaskbar ? CLEAR_TASKBAR : '');
  }

  #write(toBytes: (program: ProgramState) => string): void {
    const program = this.#programState;
    const text = toBytes(program);
    if (text !== '') this.#output.write(synchronized(text + program.resumeWrap));
  }
}
