import type { RowContext } from './row-context.js';

/** One piece of a compiled template: literal text, a value or a widget. What it draws is safe to print. */
export interface Part {
  draw(context: RowContext, width: number): string;
  readonly elastic?: boolean | undefined;
  readonly minWidth?: number | undefined;
  readonly priority?: number | undefined;
  /** May look different in every frame, though nothing is counted. */
  readonly isAnimated?: boolean;
  /** Must be drawn again when the description is shortened. */
  readonly showsDesc?: boolean;
  /** Cells of its share that an elastic part leaves unused. */
  readonly spare?: number;
}
