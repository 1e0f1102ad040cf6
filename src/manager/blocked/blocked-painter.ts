import { builtins } from '../../support/builtins.js';
import { statOf } from '../../support/standard-streams.js';
import { isClogged, writeFully } from '../../support/write-fully.js';
import { undoDrift } from '../../terminal/drift.js';
import { synchronized } from '../../terminal/escapes.js';
import { clearRows, inlineFrame, insertLines, REPAINT_MS, reclaimRow, regionFrame } from '../../terminal/frames.js';
import { helperMessage } from '../../terminal/helper-process.js';
import { readSize, type Size } from '../../terminal/size.js';
import { Taskbar } from '../../terminal/taskbar.js';
import { PLAIN_STATE } from '../../terminal/watch/program-state.js';
import { WriteGate } from '../../terminal/write-gate.js';
import { FINAL_ROWS_MS } from '../intervals.js';
import { moveRows } from '../move-rows.js';
import type { Handover, SharedScreen } from './shared-screen.js';

const isSameSize = (a: Size, b: Size): boolean => a.columns === b.columns && a.lines === b.lines;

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

/** Draws the frames of the drawing thread. It is called with the lock held. */
export class BlockedPainter {
  readonly #screen: SharedScreen;
  readonly #descriptor: number;
  readonly #gate: WriteGate;
  readonly #taskbar = new Taskbar();
  readonly #sizeStream: NodeJS.WriteStream;
  #handover: Handover | undefined;
  /** The size that the rows on the screen were drawn at. */
  #size: Size = { columns: 0, lines: 0 };
  #sizeSeenAt = 0;
  #settlesAt = 0;
  #paintedAt = 0;
  #finalRowsAt = 0;

  constructor(screen: SharedScreen, descriptor: number, device: number) {
    this.#screen = screen;
    this.#descriptor = descriptor;
    this.#gate = new WriteGate(device);
    this.#sizeStream = openForSize(descriptor);
  }

  paint(handover: Handover, now: number): void {
    const program = this.#screen.read('program');
    if (!program || now < program.writableAt || isClogged(this.#descriptor)) return;
    const drawn = this.#screen.read('drawn');
    if (handover !== this.#handover) this.#gate.holder = handover.holder;
    this.#handover = handover;
    const permit = this.#gate.ask(false, handover.isInline, handover.children, now);
    if (permit === 'background') return;
    const size = readSize(this.#sizeStream);
    this.#renewFinalRows(handover, size.columns, now);
    if (permit === 'none') return;
    const { isInline } = handover;
    const shown = drawn ?? Array<string>(this.#screen.shownCount).fill('');
    if (!drawn) this.#size = handover.size;
    const seenAt = this.#sizeSeenAt;
    this.#sizeSeenAt = now;
    if (!isSameSize(size, this.#size)) {
      const back = permit === 'moving' ? undoDrift(program.drift, shown, this.#size, seenAt, size) : '';
      this.#size = size;
      this.#settlesAt = now + handover.settleMs;
      this.#write(shown.length > 0 ? back + clearRows(size.lines, isInline, program) + reclaimRow(program) : '', []);
      return;
    }
    if (now < this.#settlesAt || handover.rows.length > size.lines - 2) return;
    const rows = permit === 'away' ? [] : moveRows(handover, now - handover.madeAt, size.columns, permit);
    const isIntact = drawn !== undefined && permit === 'moving' && now - this.#paintedAt < REPAINT_MS;
    if (isIntact && rows.every((row, index) => row === shown[index])) return;
    if (!isIntact && permit === 'moving') this.#paintedAt = now;
    const frame = { shown, isIntact, lines: [], rows, height: size.lines };
    const taskbar = handover.taskbar && this.#taskbar.change(handover.taskbar, now);
    this.#write((isInline ? inlineFrame : regionFrame)(frame, program) + taskbar, rows);
  }

  close(): void {
    this.#sizeStream.destroy();
  }

  #renewFinalRows({ final }: Handover, columns: number, now: number): void {
    if (!final || now < this.#finalRowsAt) return;
    this.#finalRowsAt = now + FINAL_ROWS_MS;
    // Should the helper process be gone, its descriptor may since have been given to a file of the program's.
    if (!final.identity || statOf(final.descriptor)?.identity !== final.identity) return;
    const rows = moveRows(final, now - final.madeAt, columns, 'moving');
    writeFully(final.descriptor, helperMessage('final', insertLines(rows, PLAIN_STATE)));
  }

  #write(text: string, rows: readonly string[]): void {
    if (text !== '') writeFully(this.#descriptor, synchronized(text));
    this.#screen.write('drawn', rows);
  }
}
