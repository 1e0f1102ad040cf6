import { outcomeOf } from '../../rows/outcome.js';
import { cellWidth, pad } from '../../text/cells.js';
import { markMoving } from '../draw/moving.js';
import type { Part } from '../draw/part.js';
import type { RowContext } from '../draw/row-context.js';
import { textAfter } from '../values/motion.js';
import { MARKS } from './marks.js';

export type SpinnerName =
  | 'braille'
  | 'arrow'
  | 'circle'
  | 'dots'
  | 'fade'
  | 'hbar'
  | 'line'
  | 'moon'
  | 'pie'
  | 'pixel'
  | 'snake'
  | 'star'
  | 'vbar';

/** The frames, and the final frame where it is not the last of them. */
export const SPINNERS: Readonly<Record<SpinnerName, readonly [frames: string, final?: string]>> = {
  braille: ['⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏', '✓'],
  arrow: ['→↘↓↙←↖↑↗', '↑'],
  circle: [' .oO'],
  dots: [' ⡀⡄⡆⡇⣇⣧⣷⣿'],
  fade: [' ░▒▓█'],
  hbar: [' ▏▎▍▌▋▊▉█'],
  line: ['⎽⎼⎻⎺⎻⎼'],
  moon: ['◑◒◐◓'],
  pie: ['○◔◑◕●'],
  pixel: ['⣾⣷⣯⣟⡿⢿⣻⣽', '⣿'],
  snake: [' ▖▌▛█'],
  star: ['-\\|/', '|'],
  vbar: [' ▁▂▃▄▅▆▇█'],
};

const INTERVAL_MS = 100;

export interface SpinnerLook {
  frames: SpinnerName | readonly string[];
  final?: string | undefined;
  progress?: boolean | undefined;
  intervalMs?: number | undefined;
}

const namedFrames = new Map<SpinnerName, readonly string[]>();

function framesOf(name: SpinnerName): readonly string[] {
  if (!namedFrames.has(name)) namedFrames.set(name, [...SPINNERS[name][0]]);
  return namedFrames.get(name) as readonly string[];
}

/** The spinner that turns in time with all others, as a row of a table has it. */
export function turningAt(timeMs: number, context: RowContext): string {
  return turning(framesOf(context.ascii ? 'star' : 'braille'), INTERVAL_MS, timeMs, context);
}

function turning(frames: readonly string[], intervalMs: number, timeMs: number, context: RowContext): string {
  const motion = { kind: 'spinner', frames, intervalMs, timeMs } as const;
  const frame = textAfter(motion, 0);
  return context.snapshot.state === 'running' ? markMoving(context, frame, motion) : frame;
}

export function spinnerPart({ frames: choice, final, progress, intervalMs = INTERVAL_MS }: SpinnerLook): Part {
  const isNamed = typeof choice === 'string';
  const width = isNamed ? 0 : Math.max(...choice.map(cellWidth));
  const ownFrames = isNamed ? [] : choice.map((frame) => pad(frame, width));
  const asciiName = progress || choice === 'circle' ? 'circle' : 'star';

  function frameOf(context: RowContext): string {
    const name = isNamed ? (context.ascii ? asciiName : choice) : undefined;
    const frames = name ? framesOf(name) : ownFrames;
    const { state, stateDetail, elapsedMs } = context.snapshot;
    const { fraction } = context;
    const marks = MARKS[context.ascii ? 'ascii' : 'unicode'];
    if (stateDetail && stateDetail !== 'short') return marks[stateDetail];
    if (state === 'failed' || state === 'stopped') return marks.failed;
    if (outcomeOf(context.snapshot) === 'warned') return marks.warned;
    if (state === 'done' && !stateDetail && (fraction ?? 1) === 1)
      return final ?? (name && SPINNERS[name][1]) ?? frames.at(-1) ?? '';
    if (progress && fraction !== null) return frames[Math.floor(fraction * (frames.length - 1))] as string;
    return state === 'done' ? marks.short : turning(frames, intervalMs, elapsedMs, context);
  }

  return {
    isAnimated: true,
    draw: (context) => context.paint(pad(frameOf(context), width), context.stateColor('cyan')),
  };
}
