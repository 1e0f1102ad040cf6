import { builtins } from '../support/builtins.js';
import type { OutputStream } from '../support/safe-write.js';
import { bytesOf, endsWithLine, noteLineEnd } from './line-ends.js';
import { deviceOf } from './process-stat.js';

/** The streams through which the program itself writes to the terminal that `stream` is on. */
function streamsOnTerminal(stream: OutputStream, device: number | undefined): OutputStream[] {
  if (device === undefined) return [stream];
  const { isatty } = builtins.tty();
  // Merely reading `process.stdout` makes a pipe non-blocking.
  const standard = [isatty(1) ? process.stdout : undefined, isatty(2) ? process.stderr : undefined];
  const shared = standard.filter((other) => other !== undefined && deviceOf(other) === device) as OutputStream[];
  return [...new Set([stream, ...shared])];
}

export function isPiped(descriptor: number): boolean {
  try {
    const stats = builtins.fs().fstatSync(descriptor);
    return stats.isFIFO() || stats.isSocket();
  } catch {
    return false;
  }
}

/** Notices, without patching anything, that the program has written to the terminal. */
export class ProgramOutput {
  readonly streams: readonly OutputStream[];
  /** When a write was last noticed; it happened before that. */
  noticedAt: number = Number.NEGATIVE_INFINITY;
  /** True when the last write that was noticed is known to have ended its line. */
  isAtLineStart: boolean;
  #bytes: readonly number[] = [];

  constructor(stream: OutputStream, device: number | undefined) {
    this.streams = streamsOnTerminal(stream, device);
    this.isAtLineStart = this.streams.every(endsWithLine);
    this.discount();
  }

  look(now: number): void {
    const written = this.streams.filter((stream, index) => bytesOf(stream) !== this.#bytes[index]);
    if (written.length === 0) return;
    this.noticedAt = now;
    this.isAtLineStart = written.every(endsWithLine);
    this.discount();
  }

  /** Takes all that was written since the last look as our own. */
  discount(): void {
    this.#bytes = this.streams.map(bytesOf);
    // Frames keep the cursor's column, so the next display may go on from what this one knows.
    if (this.isAtLineStart) this.streams.forEach(noteLineEnd);
  }

  /** True when another process may be writing, which cannot be seen from here. */
  get mayBeUnseen(): boolean {
    return isPiped(1) || (process.getActiveResourcesInfo?.().includes('ProcessWrap') ?? true);
  }
}
