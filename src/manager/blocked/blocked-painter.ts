import { advanceRows, type MovingRows } from '../../format/values/motion.js';
import { builtins } from '../../support/builtins.js';
import { writeFully } from '../../terminal/descriptors.js';
import { synchronized } from '../../terminal/escapes.js';
import { clearRows, inlineFrame, insertLines, REPAINT_MS, reclaimRow, regionFrame } from '../../terminal/frames.js';
import { helperMessage } from '../../terminal/helper-process.js';
import { isInBackground } from '../../terminal/job-control.js';
import { readSize, type Size } from '../../terminal/size.js';
import { PLAIN_STATE } from '../../terminal/watch/program-state.js';
import { truncate } from '../../text/cells.js';
import { isScreenTakenByChild } from './child-processes.js';
import type { FinalRows, Handover, SharedScreen } from './shared-screen.js';

const FINAL_ROWS_MS = 300;

const isSameSize = (a: Size, b: Size): boolean => a.columns === b.columns && a.lines === b.lines;

const advance = (rows: MovingRows, laterMs: number, columns: number): string[] =>
  advanceRows(rows, laterMs).map((text) => truncate(text, columns));

/** A stream of its own tells the size. It gets a descriptor of its own too, since Node changes the one it is given. */
function openForSize(descriptor: number): NodeJS.WriteStream {
  const { openSync, constants } = builtins.fs();
  const open = (path: string): number => openSync(path, constants.O_WRONLY | constants.O_NOCTTY);
  const { WriteStream } = builtins.tty();
  try {
    return new WriteStream(open(`/dev/fd/${descriptor}`));
  } catch {
    // After `su`, the terminal belongs to another user.
    return new WriteStream(open('/dev/tty'));
  }
}

/** Should the helper process be gone, its descriptor may since have been given to a file of the program's. */
function isSameSocket({ descriptor, inode }: FinalRows): boolean {
  try {
    const stats = builtins.fs().fstatSync(descriptor);
    return stats.isSocket() && stats.ino === inode;
  } catch {
    return false;
  }
}

/** Draws the frames of the drawing thread. It is called with the lock held. */
export class BlockedPainter {
  readonly #screen: SharedScreen;
  readonly #descriptor: number;
  readonly #device: number;
  readonly #sizeStream: NodeJS.WriteStream;
  /** The size that the rows on the screen were drawn at. */
  #size: Size = { columns: 0, lines: 0 };
  #settlesAt = 0;
  #paintedAt = 0;
  #finalRowsAt = 0;

  constructor(screen: SharedScreen, descriptor: number, device: number) {
    this.#screen = screen;
    this.#descriptor = descriptor;
    this.#device = device;
    this.#sizeStream = openForSize(descriptor);
  }

  paint(handover: Handover, ageMs: number): void {
    const now = performance.now();
    const program = this.#screen.read('program');
    const { isInline } = handover;
    const size = readSize(this.#sizeStream);
    if (!program || isInBackground(this.#device) || isScreenTakenByChild(this.#device, isInline)) return;
    const drawn = this.#screen.read('drawn');
    const shown = drawn ?? Array<string>(this.#screen.shownCount).fill('');
    if (!drawn) this.#size = handover.size;
    if (!isSameSize(size, this.#size)) {
      this.#size = size;
      this.#settlesAt = now + handover.settleMs;
      this.#write(shown.length > 0 ? clearRows(size.lines, isInline, program) + reclaimRow(program) : '', []);
      return;
    }
    if (now < this.#settlesAt || handover.rows.length > size.lines - 2) return;
    const rows = advance(handover, ageMs, size.columns);
    const isIntact = drawn !== undefined && now - this.#paintedAt < REPAINT_MS;
    if (isIntact && rows.every((row, index) => row === shown[index])) return;
    if (!isIntact) this.#paintedAt = now;
    const frame = { shown, isIntact, lines: [], rows, height: size.lines };
    this.#write((isInline ? inlineFrame : regionFrame)(frame, program), rows);
    this.#renewFinalRows(handover, ageMs, size.columns, now);
  }

  close(): void {
    this.#sizeStream.destroy();
  }

  #renewFinalRows({ final }: Handover, ageMs: number, columns: number, now: number): void {
    if (!final || now < this.#finalRowsAt) return;
    this.#finalRowsAt = now + FINAL_ROWS_MS;
    if (!isSameSocket(final)) return;
    const rows = advance(final, final.ageMs + ageMs, columns);
    writeFully(final.descriptor, helperMessage('final', insertLines(rows, PLAIN_STATE)));
  }

  #write(text: string, rows: readonly string[]): void {
    if (text !== '') writeFully(this.#descriptor, synchronized(text));
    this.#screen.write('drawn', rows);
  }
}
