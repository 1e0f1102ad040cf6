// What changes in a row by time alone. It is plain data, so that a thread with no counters can carry a frame on.
import { clockTime, finalTime, patternTime, shortTime, wordTime } from './time.js';

const CLOCK_STYLES = {
  digits: clockTime,
  words: wordTime,
  short: shortTime,
  final: finalTime,
  seconds: (seconds: number, decimals = 3): string => seconds.toFixed(decimals),
};

export type ClockStyle = keyof typeof CLOCK_STYLES;

export interface SpinnerMotion {
  readonly kind: 'spinner';
  /** All of one width. */
  readonly frames: readonly string[];
  readonly intervalMs: number;
  /** How long it had turned when the frame was built. */
  readonly timeMs: number;
}

export interface ClockShape {
  /** The text is padded with spaces to this many cells. It grows when it needs more. */
  readonly width?: number | undefined;
  readonly isLeftAligned?: boolean | undefined;
  readonly decimals?: number | undefined;
  /** Codes such as `%H:%M`, in place of the style. */
  readonly pattern?: string;
}

export interface ClockMotion extends ClockShape {
  readonly kind: 'clock';
  readonly style: ClockStyle;
  /** What it read when the frame was built. */
  readonly timeMs: number;
}

export type Motion = SpinnerMotion | ClockMotion;

/** A spinner or a clock in a frame. `start` and `end` are offsets in the string of the row with the index `row`. */
export interface MovingText {
  readonly row: number;
  readonly start: number;
  readonly end: number;
  readonly motion: Motion;
}

/** The text of a spinner or a clock, `laterMs` after its frame was built. */
export function textAfter(motion: Motion, laterMs: number): string {
  const timeMs = motion.timeMs + laterMs;
  if (motion.kind === 'spinner') {
    return motion.frames.at(Math.floor(timeMs / motion.intervalMs) % motion.frames.length) as string;
  }
  const { style, decimals, pattern, isLeftAligned, width = 0 } = motion;
  const text = pattern ? patternTime(timeMs / 1000, pattern) : CLOCK_STYLES[style](timeMs / 1000, decimals);
  return isLeftAligned ? text.padEnd(width) : text.padStart(width);
}

/** Rows, with the parts of them that change as time passes. */
export interface MovingRows {
  readonly rows: readonly string[];
  readonly moving: readonly MovingText[];
}

/** Puts groups of rows one below the other. */
export function joinRows(groups: readonly (Partial<MovingRows> & Pick<MovingRows, 'rows'>)[]): MovingRows {
  const rows: string[] = [];
  const moving = groups.flatMap((group) => {
    const firstRow = rows.length;
    rows.push(...group.rows);
    return (group.moving ?? []).map((text) => ({ ...text, row: firstRow + text.row }));
  });
  return { rows, moving };
}

/** The rows as they would be `laterMs` after they were made. */
export function advanceRows({ rows, moving }: MovingRows, laterMs: number): string[] {
  const texts = [...rows];
  // From the right, so that a part that changes in length moves none that is still to come.
  for (const { row, start, end, motion } of moving.toSorted((a, b) => b.start - a.start)) {
    const text = texts[row] as string;
    texts[row] = text.slice(0, start) + textAfter(motion, laterMs) + text.slice(end);
  }
  return texts;
}
