/** `stopped` is an ending by a signal. */
export type Ending = 'done' | 'failed' | 'stopped';

/** A way to show the count on stderr. */
export interface Display {
  /** How often it wants `show` to be called. */
  readonly intervalMs: number;
  show(count: number): void;
  finish(count: number, ending: Ending): void;
}
