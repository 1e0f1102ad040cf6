// What the main thread and the copy thread tell each other.
import type { MeterChoice } from '../count/meters.js';

export interface CopyOptions {
  readonly meter: MeterChoice;
  readonly bufferSize: number;
  /** The most that may be counted in a second. */
  readonly rateLimit: number | undefined;
  /** The descriptors that get the data: 1 unless it is discarded, and 2 with --tee. */
  readonly outputs: readonly number[];
}

export interface CopyThreadData extends CopyOptions {
  /** `-` is stdin. */
  readonly paths: readonly string[];
  /** Those of the outputs that the main thread writes, so that data never lands in the middle of a frame. */
  readonly terminals: readonly number[];
  /** Shared memory that holds the count of what has been written. */
  readonly count: Float64Array;
  /** Shared memory that holds a `TERMINAL_WRITE` value. */
  readonly terminalWrite: Int32Array;
}

export const TERMINAL_WRITE = { pending: 0, done: 1, failed: 2 } as const;

export type CopyMessage =
  | { readonly terminal: number; readonly data: Uint8Array }
  | { readonly warning: string }
  /** The last message. */
  | { readonly errors: readonly string[] };
