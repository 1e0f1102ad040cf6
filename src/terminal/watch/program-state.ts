import { AUTOWRAP_ON } from '../escapes.js';

/** What a frame must know of the program's output in order to leave it as it is. */
export interface ProgramState {
  /** The rows above the cursor that belong to an unfinished line, or to a block that the program keeps redrawing. */
  readonly rowsAbove: number;
  /** The rows of the program's text below the cursor, as in a prompt that wraps. */
  readonly rowsBelow: number;
  /** True when erasing from the cursor to the end of its row takes nothing of the program's. */
  readonly isAtEndOfText: boolean;
  /** Turns off the modes that would garble a row. */
  readonly modesOff: string;
  /** Turns them on again, and autowrap unless the program had it off. */
  readonly modesOn: string;
  /** Ends a frame. A cursor that waits to wrap forgets that when it moves, unless its character is written again. */
  readonly resumeWrap: string;
}

/** For text that is printed once the program is gone. */
export const PLAIN_STATE: ProgramState = {
  rowsAbove: 0,
  rowsBelow: 0,
  isAtEndOfText: true,
  modesOff: '',
  modesOn: AUTOWRAP_ON,
  resumeWrap: '',
};
