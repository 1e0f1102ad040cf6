// What a counter's owner knows of its work beyond the count. It is plain data, so that it can cross to another thread.

/** Something that was thrown, in words. */
export interface Thrown {
  /** Its message, and then those of its causes. Empty when nothing was thrown. */
  readonly chain: readonly string[];
  /** The errors that it gathers, as an AggregateError does. */
  readonly others?: readonly string[];
  /** The same wherever one object passes through. */
  readonly identity?: number;
  /** The item of a map that it was thrown for. */
  readonly label?: string;
  /** For such an item: the output of the row that it failed first. */
  readonly output?: readonly string[];
}

export interface Account {
  /** What ends the counter: a function or promise, which is sure to settle, or a loop or stream, which may be dropped. */
  readonly awaits?: 'promise' | 'source';
  readonly thrown?: Thrown;
  readonly isCancelled?: boolean;
  /** True when its process or its worker ended under it. */
  readonly isAbandoned?: boolean;
  /** True when the work was left before its end. */
  readonly isLeftEarly?: boolean;
  /** How many of its tasks failed. With it, failed rows inside are only tries. */
  readonly failures?: number;
  /** The first of those tasks. One without a label has a row that names it. */
  readonly failedItems?: readonly Thrown[];
  /** For a sum over a map: the items that have settled, those that run, and all of them. */
  readonly items?: { readonly count: number; readonly running: number; readonly total: number | null };
}

export const NO_ACCOUNT: Account = {};
