import type { Snapshot } from '../counter/snapshot.js';
import { truncate } from '../text/cells.js';
import { RESET, stripStyles } from '../text/sanitize.js';
import { compile, type Template } from './compile/compile.js';
import { RowContext } from './draw/row-context.js';
import type { Viewport } from './draw/viewport.js';
import { drawOutput } from './output-lines.js';
import type { Format, RowStyle } from './style/options.js';
import { presets } from './style/presets.js';
import { ASCII_LOOK, CLASSIC_LOOK, COMPACT_LOOK } from './table/classic-looks.js';
import { NO_HOLD } from './table/held-widths.js';
import type { Look } from './table/look.js';
import { MODERN_LOOK } from './table/modern-look.js';
import { planTable } from './table/table.js';
import { TableRow } from './table/table-row.js';
import { TemplateRow } from './template-row.js';

const WITHOUT_TOTAL = '{desc}: {n_unit} [{elapsed}, {rate_fmt}{postfix}]';
const WITHOUT_BAR = '{desc}: {percentage:3.0f}% {n_fmt}/{total_fmt} [{elapsed}<{remaining}, {rate_fmt}{postfix}]';
const INDENT = 2;

const LOOKS = new Map<Format, Look>([
  [presets.classic, CLASSIC_LOOK],
  [presets.modern, MODERN_LOOK],
  [presets.ascii, ASCII_LOOK],
  [presets.compact, COMPACT_LOOK],
]);

export function indentOf(depth: number, columns: number): number {
  return Math.min(depth * INDENT, Math.floor(columns / 4));
}

/** Takes the colours out where there are none, and elsewhere sees to it that they end with the row. */
export function endStyles(row: string, { colorDepth }: Viewport): string {
  if (colorDepth === 0) return stripStyles(row);
  const last = row.lastIndexOf('\x1b');
  return last < 0 || row.startsWith(RESET, last) || row.startsWith('\x1b[m', last) ? row : row + RESET;
}

/** One value of `format` or `finishFormat`. */
export interface CompiledFormat {
  readonly template: Template;
  /** Present for a preset, which is drawn as a row of a table. */
  readonly look: Look | undefined;
  /** The same for the rows whose bars should be equal. */
  readonly key: string;
}

/** A table needs no template, so a built-in one is compiled on first use, and the first frame does not wait for it. */
function builtInFormat(source: Format, look: Look): CompiledFormat {
  return {
    get template() {
      return compile(source);
    },
    look,
    key: look.name,
  };
}

const DEFAULT_WITH_BAR = builtInFormat(presets.classic, CLASSIC_LOOK);
const DEFAULT_WITHOUT_BAR = builtInFormat(WITHOUT_BAR, CLASSIC_LOOK);
const DEFAULT_WITHOUT_TOTAL = builtInFormat(WITHOUT_TOTAL, CLASSIC_LOOK);

function compileFormat(given: Format, style: RowStyle): CompiledFormat {
  const isName = typeof given === 'string' && Object.hasOwn(presets, given);
  const format = isName ? presets[given as keyof typeof presets] : given;
  const source = format === presets.classic && style.width === 0 ? WITHOUT_BAR : format;
  const presetLook = style.status ? undefined : LOOKS.get(format);
  if (presetLook && !style.fields && !style.segments) return builtInFormat(source, presetLook);
  const template = compile(source, style);
  const key = typeof format === 'string' ? format : format.map((item) => (typeof item === 'string' ? item : '')).join();
  // A field of the user's takes the place of the built-in one with its name, which only a template can do.
  const look = template.hasOwnNames ? undefined : presetLook;
  return { template, look, key: look?.name ?? `:${key}` };
}

/** A style with its templates compiled. */
export class RowFormat {
  readonly style: RowStyle;
  readonly #running: CompiledFormat | undefined;
  readonly #finished: CompiledFormat | undefined;

  constructor(style: RowStyle) {
    this.style = style;
    const { format, finishFormat } = style;
    this.#running = format === undefined ? undefined : compileFormat(format, style);
    this.#finished = finishFormat === undefined ? undefined : compileFormat(finishFormat, style);
  }

  /** True when the row moves between updates by more than its clock: it has a spinner, or a bar with no total. */
  isAnimated(hasTotal: boolean): boolean {
    return this.#running !== undefined && (this.#running.template.isAnimated || !hasTotal);
  }

  get isModern(): boolean {
    return this.#running?.look === MODERN_LOOK;
  }

  /** The format that a row has in its present state. */
  formatFor({ snapshot, total }: RowContext): CompiledFormat {
    const own = (snapshot.state === 'done' && this.#finished) || this.#running;
    if (own) return own;
    if (total === null) return DEFAULT_WITHOUT_TOTAL;
    return this.style.width === 0 ? DEFAULT_WITHOUT_BAR : DEFAULT_WITH_BAR;
  }

  /** The lines of output that go beneath a line of `render`. */
  renderOutput(lines: readonly string[], snapshot: Snapshot, viewport: Viewport, depth: number): string[] {
    const context = new RowContext(snapshot, this.style, viewport);
    const drawn = drawOutput(lines, context, indentOf(depth, context.columns), context.columns, true);
    return drawn.map((line) => endStyles(line, viewport));
  }

  /** A line on its own, as for a log: a snapshot goes in, and one safe row that fits comes out. */
  render(snapshot: Snapshot, viewport: Viewport, depth = 0, failuresInside = 0): string {
    const context = new RowContext(snapshot, this.style, viewport);
    context.failuresInside = failuresInside;
    const format = this.formatFor(context);
    const { look } = format;
    const indent = indentOf(depth, context.columns);
    if (look !== MODERN_LOOK) {
      return endStyles(
        new TemplateRow(format.template, context, indent, 0).draw(Number.POSITIVE_INFINITY, false),
        viewport,
      );
    }
    const row = new TableRow(look, context, indent);
    const plan = planTable([row], indent + context.descWidth, NO_HOLD);
    return endStyles(truncate(row.draw(plan, false), context.columns), viewport);
  }
}
