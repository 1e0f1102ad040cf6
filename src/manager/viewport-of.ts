import type { Viewport } from '../format/draw/viewport.js';
import { detectColorDepth, detectUnicode } from '../terminal/capabilities.js';
import type { Size } from '../terminal/size.js';

/** With no size, it is that of plain lines. */
export function viewportOf(size: Size | undefined): Viewport {
  return {
    columns: size?.columns ?? Number.POSITIVE_INFINITY,
    lines: size?.lines ?? Number.POSITIVE_INFINITY,
    colorDepth: detectColorDepth(size !== undefined, process.env),
    isUnicode: detectUnicode(process.env),
  };
}
