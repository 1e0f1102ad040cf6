import { builtins } from '../support/builtins.js';
import type { OutputStream } from '../support/safe-write.js';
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
  #bytes = 0;

  constructor(stream: OutputStream, device: number | undefined) {
    this.streams = streamsOnTerminal(stream, device);
    this.discount();
  }

  look(now: number): void {
    const before = this.#bytes;
    this.discount();
    if (this.#bytes !== before) this.noticedAt = now;
  }

  /** Takes all that was written since the last look as our own. */
  discount(): void {
    let bytes = 0;
    for (const stream of this.streams) bytes += (stream as { bytesWritten?: number }).bytesWritten ?? 0;
    this.#bytes = bytes;
  }

  /** True when another process may be writing, which cannot be seen from here. */
  get mayBeUnseen(): boolean {
    return isPiped(1) || (process.getActiveResourcesInfo?.().includes('ProcessWrap') ?? true);
  }
}
