import type { Drift } from './drift.js';
import type { ProgramState } from './watch/program-state.js';

export interface Opening extends ProgramState {
  /** Before this time of the main thread's, a frame would break the program's output. */
  readonly writableAt: number;
  readonly drift: Drift | undefined;
}

/** Takes turns at the terminal with another thread that draws. Locks may nest. */
export interface ScreenLock {
  /** Returns the rows that the other thread has put on the screen since the last turn, if it drew. */
  lock(): readonly string[] | undefined;
  /** With no `program`, the other thread must leave the screen alone. */
  unlock(shownCount: number, program: Opening | undefined): void;
}
