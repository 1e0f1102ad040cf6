import type { ColorDepth } from '../../text/color.js';

/** Where rows are shown. Sizes are Infinity where there is no limit. */
export interface Viewport {
  readonly columns: number;
  readonly lines: number;
  readonly colorDepth: ColorDepth;
  readonly isUnicode: boolean;
}

export function unlimitedViewport(colorDepth: ColorDepth): Viewport {
  return { columns: Number.POSITIVE_INFINITY, lines: Number.POSITIVE_INFINITY, colorDepth, isUnicode: true };
}
