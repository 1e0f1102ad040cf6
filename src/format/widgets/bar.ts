import { toPlainText } from '../../support/control-characters.js';
import { cellWidth, graphemes, repeatToWidth } from '../../text/cells.js';
import type { Color } from '../../text/color.js';
import type { Part } from '../draw/part.js';
import type { RowContext } from '../draw/row-context.js';

export const SMOOTH_CHARS = ' ▏▎▍▌▋▊▉█';
export const ASCII_CHARS = ' 123456789#';
const SEGMENT_CHARS = '█▓▒░▚▞';
const ASCII_SEGMENT_CHARS = '#x-+o*';
const BOUNCE_STEP_MS = 100;

export interface BarLook {
  /** From empty, through the partly filled cells, to full. */
  chars?: string | undefined;
  /** Takes the place of `chars` on a terminal without Unicode. */
  asciiChars?: string;
  isEmptyDim?: boolean;
  tip?: string | undefined;
  reverse?: boolean | undefined;
  bounce?: boolean | undefined;
  color?: Color | undefined;
  emptyColor?: Color | undefined;
}

/** What to show in place of the row's own progress and colour. */
export interface BarState {
  readonly fraction: number | null;
  readonly color: Color | undefined;
}

/** A stretch of one character in one colour. */
type Run = readonly [char: string, count: number, color: Color | 'dim' | undefined];

const charLists = new Map<string, string[]>();

function charsOf(look: BarLook, context: RowContext): readonly string[] {
  const { ascii } = context.style;
  const own = context.ascii ? (look.asciiChars ?? look.chars) : look.chars;
  const text = own ?? (typeof ascii === 'string' ? ascii : context.ascii ? ASCII_CHARS : SMOOTH_CHARS);
  let chars = charLists.get(text);
  if (chars === undefined) {
    if (charLists.size > 100) charLists.clear();
    chars = [...graphemes(toPlainText(text))];
    charLists.set(text, chars);
  }
  return chars;
}

function bouncing(
  context: RowContext,
  cells: number,
  full: string,
  color: Color | undefined,
  gap: (n: number) => Run,
): Run[] {
  if (context.snapshot.state === 'done') return [[full, cells, color]];
  const size = Math.min(cells, Math.max(1, Math.round(cells / 6)));
  const travel = cells - size;
  const step = Math.floor((context.snapshot.elapsedMs / BOUNCE_STEP_MS) * Math.max(1, travel / 20));
  return [gap(travel - Math.abs((step % (2 * travel || 1)) - travel)), [full, size, color]];
}

function segmented(context: RowContext, cells: number, full: string, color: Color | undefined): Run[] {
  const { count, total, min, segments } = context.snapshot;
  // Without a total the bar shows the shares of what has been counted.
  const span = (context.total === null ? count : (total as number)) - min;
  const isColored = context.surface.colorDepth > 0;
  const patterns = context.ascii ? ASCII_SEGMENT_CHARS : SEGMENT_CHARS;
  const shares = Object.entries(context.style.segments ?? {}).map(([name, style], index) => ({
    amount: Math.max(0, segments[name]?.count ?? 0),
    char: style.char ?? (isColored && style.color !== undefined ? full : (patterns[index % patterns.length] as string)),
    color: style.color,
  }));
  const rest = count - min - shares.reduce((sum, share) => sum + share.amount, 0);
  shares.push({ amount: rest, char: context.ascii ? '=' : isColored ? '▒' : '▄', color });
  const present = shares.filter((share) => share.amount > 0);
  const filled = span > 0 ? Math.floor(cells * (context.fraction ?? 1)) : 0;
  // One failure in a thousand must still show, so each share gets a cell.
  const lastCell = Math.min(cells, Math.max(filled, present.length));
  let sum = 0;
  let start = 0;
  return present.map((share, index) => {
    sum += share.amount;
    const latest = lastCell - (present.length - 1 - index);
    const end = Math.max(start, Math.min(latest, Math.max(start + 1, Math.round((cells * sum) / span))));
    const run: Run = [share.char, end - start, share.color];
    start = end;
    return run;
  });
}

function filling(fraction: number, cells: number, chars: readonly string[], tip: string, color?: Color): Run[] {
  const steps = chars.length - 1;
  const filled = Math.floor(fraction * cells * steps);
  const whole = Math.floor(filled / steps);
  const runs: Run[] = [[chars[steps] as string, whole, color]];
  if (whole < cells && tip !== '' && fraction > 0) runs.push([tip, 1, color]);
  else if (filled % steps > 0) runs.push([chars[filled % steps] as string, 1, color]);
  return runs;
}

/** The inside of a bar, exactly `width` cells wide. */
export function drawBar(look: BarLook, context: RowContext, width: number, shown?: BarState): string {
  if (width <= 0) return '';
  const chars = charsOf(look, context);
  const full = chars[chars.length - 1] as string;
  const cellSize = Math.max(1, cellWidth(full));
  const cells = Math.floor(width / cellSize);
  const empty = chars[0] as string;
  const { color, fraction } = shown ?? { color: context.stateColor(look.color), fraction: context.fraction };
  const emptyStyle = look.isEmptyDim ? 'dim' : look.emptyColor;
  let runs: Run[];
  if (context.style.segments && empty !== full) runs = segmented(context, cells, full, color);
  else if (fraction !== null && !look.bounce) runs = filling(fraction, cells, chars, look.tip ?? '', color);
  else runs = bouncing(context, cells, full, color, (count) => [empty, count, emptyStyle]);

  let left = width;
  const append = (bar: string, text: string, style: Run[2]): string => {
    const piece = style === 'dim' ? context.dim(text) : context.paint(text, style);
    return look.reverse ? piece + bar : bar + piece;
  };
  const filled = runs.reduce((bar, run) => {
    left -= run[1] * cellSize;
    return append(bar, repeatToWidth(run[0], run[1] * cellSize), run[2]);
  }, '');
  return append(filled, repeatToWidth(empty, left), emptyStyle);
}

export const THIN_BAR: BarLook = {
  chars: '─╸━',
  asciiChars: '-=',
  color: 'cyan',
  isEmptyDim: true,
};

export function barPart(look: BarLook, width?: number, left = '', right = ''): Part {
  const edges = cellWidth(left + right);
  return {
    elastic: width === undefined,
    minWidth: edges + 1,
    draw: (context, room) => left + drawBar(look, context, width ?? room - edges) + right,
  };
}
