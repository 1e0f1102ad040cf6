import { cellWidth, graphemes, pad } from '../../text/cells.js';
import type { Part } from '../draw/part.js';
import type { RowContext } from '../draw/row-context.js';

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

export interface SpinnerLook {
  frames: SpinnerName | readonly string[];
  final?: string | undefined;
  progress?: boolean | undefined;
  intervalMs?: number | undefined;
}

function frameOf(look: SpinnerLook, context: RowContext): string {
  const { frames: choice, progress, intervalMs = 100 } = look;
  const asciiName = progress || choice === 'circle' ? 'circle' : 'star';
  const set = typeof choice === 'string' ? SPINNERS[context.ascii ? asciiName : choice] : undefined;
  const frames = set ? [...graphemes(set[0])] : (choice as readonly string[]);
  const { state, elapsedMs } = context.snapshot;
  const { fraction } = context;
  const isMapped = progress && fraction !== null;
  let frame = frames[Math.floor(isMapped ? fraction * (frames.length - 1) : (elapsedMs / intervalMs) % frames.length)];
  if (state === 'failed' || state === 'stopped') frame = context.ascii ? 'x' : '✗';
  else if (state === 'done' && (fraction ?? 1) === 1) frame = look.final ?? set?.[1] ?? frames.at(-1);
  return set ? (frame as string) : pad(frame as string, Math.max(...frames.map(cellWidth)));
}

export function spinnerPart(look: SpinnerLook): Part {
  return { isAnimated: true, draw: (context) => context.paint(frameOf(look, context), context.stateColor('cyan')) };
}
