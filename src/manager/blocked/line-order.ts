export const PENDING = 0;
export const WRITING = 1;
export const WRITTEN = 2;
export const WITHDRAWN = 3;

/** Asks the thread to write a line after a delay, unless it has been withdrawn by then. */
export interface LineOrder {
  readonly descriptor: number;
  readonly text: string;
  readonly delayMs: number;
  /** One shared cell, which holds one of the states above. */
  readonly state: Int32Array;
}
