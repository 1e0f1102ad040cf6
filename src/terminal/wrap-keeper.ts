import { backspacesTooFar } from './capabilities.js';
import { FINISH_WRAP } from './escapes.js';

/** Keeps a line that the program writes in parts wrapping, though frames come between the parts. */
export class WrapKeeper {
  readonly #isRisky = backspacesTooFar(process.env);
  #seenAt = Number.NEGATIVE_INFINITY;
  #isTurn = false;

  /**
   * What a frame must start with. Where finishing a wrap costs a character if done one column early, it is tried after
   * every other write: the line then loses one character at most, where it would never wrap at all.
   */
  prefix(outputNoticedAt: number): string {
    if (!this.#isRisky) return FINISH_WRAP;
    if (outputNoticedAt === this.#seenAt) return '';
    this.#seenAt = outputNoticedAt;
    this.#isTurn = !this.#isTurn;
    return this.#isTurn ? FINISH_WRAP : '';
  }
}
