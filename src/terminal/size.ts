import type { OutputStream } from '../support/safe-write.js';

export interface Size {
  readonly columns: number;
  readonly lines: number;
}

interface TtyInternals {
  _handle?: { getWindowSize?(size: number[]): number } | null;
}

const whole = (value: number | undefined): number => (value !== undefined && value > 0 ? Math.floor(value) : 0);

/**
 * The size now; 0 where it is not known. `stream.columns` is updated by an event, so it is stale in a synchronous
 * loop. The handle is fresh but private, and this is the one place that touches it.
 */
export function readSize(stream: OutputStream): Size {
  const size: number[] = [];
  try {
    (stream as TtyInternals)._handle?.getWindowSize?.(size);
  } catch {
    // The public values below will do.
  }
  const [columns, lines] = size.length === 2 ? size : [stream.columns, stream.rows];
  return { columns: whole(columns), lines: whole(lines) };
}

/** Goes before Node's own listener, so that the rows are gone when the program redraws. Returns what undoes it. */
export function onResize(stream: OutputStream, device: number | undefined, listener: () => void): () => void {
  const hasSignal = device !== undefined && process.platform !== 'win32';
  const emitter = (hasSignal ? process : stream) as Partial<NodeJS.EventEmitter>;
  const event = hasSignal ? 'SIGWINCH' : 'resize';
  emitter.prependListener?.(event, listener);
  return () => emitter.removeListener?.(event, listener);
}
