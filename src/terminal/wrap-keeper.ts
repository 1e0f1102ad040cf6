import { backspacesTooFar, insertFillsRow } from './capabilities.js';
import { FINISH_WRAP, FINISH_WRAP_AT_END } from './escapes.js';
import { watchConsole } from './line-ends.js';
import type { ProgramOutput } from './program-output.js';

/** Keeps a line that the program writes in parts wrapping, though frames come between the parts. */
export class WrapKeeper {
  readonly #output: ProgramOutput;
  readonly #isRisky = backspacesTooFar(process.env);
  readonly #avoidsInsert = insertFillsRow(process.env);
  #stopWatching: (() => void)[] = [];
  #seenAt = Number.NEGATIVE_INFINITY;
  #isTurn = false;

  constructor(output: ProgramOutput) {
    this.#output = output;
  }

  setActive(isActive: boolean): void {
    for (const stop of this.#stopWatching) stop();
    this.#stopWatching = isActive && this.#avoidsInsert ? this.#output.streams.map(watchConsole) : [];
  }

  /**
   * What a frame must start with. Where finishing a wrap costs a character if done one column early, it is tried after
   * every other write: the line then loses one character at most, where it would never wrap at all.
   */
  prefix(): string {
    const output = this.#output;
    if (this.#avoidsInsert && output.isAtLineStart && !output.mayBeUnseen) return FINISH_WRAP_AT_END;
    if (!this.#isRisky) return FINISH_WRAP;
    if (output.noticedAt === this.#seenAt) return '';
    this.#seenAt = output.noticedAt;
    this.#isTurn = !this.#isTurn;
    return this.#isTurn ? FINISH_WRAP : '';
  }
}
