import { editDistance } from '../support/nearest.js';
import { warnOnce } from '../support/warn.js';
import { compile, type Template } from './compile/compile.js';
import type { RowContext } from './draw/row-context.js';
import type { Format, RowStyle } from './style/options.js';
import { presets } from './style/presets.js';
import { ASCII_LOOK, CLASSIC_LOOK, COMPACT_LOOK } from './table/classic-looks.js';
import type { Look } from './table/look.js';
import { MODERN_LOOK } from './table/modern-look.js';

const WITHOUT_TOTAL = '{desc}: {n_unit} [{elapsed}, {rate_fmt}{postfix}]';
const WITHOUT_BAR = '{desc}: {percentage:3.0f}% {n_fmt}/{total_fmt} [{elapsed}<{remaining}, {rate_fmt}{postfix}]';

const LOOKS = new Map<Format, Look>([
  [presets.classic, CLASSIC_LOOK],
  [presets.modern, MODERN_LOOK],
  [presets.ascii, ASCII_LOOK],
  [presets.compact, COMPACT_LOOK],
]);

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

/** A bare word is a template too, so a slip in a preset's name cannot be an error. */
function warnOfSlip(format: Format): void {
  if (typeof format !== 'string' || !/^\s*[a-z]{4,9}\s*$/i.test(format)) return;
  const word = format.trim().toLowerCase();
  const name = Object.keys(presets).find((preset) => editDistance(word, preset) <= 2);
  if (name)
    warnOnce(`format ${word}`, `The format "${format}" shows only that word. Did you mean the preset "${name}"?`);
}

function compileFormat(given: Format, style: RowStyle): CompiledFormat {
  const isName = typeof given === 'string' && Object.hasOwn(presets, given);
  const format = isName ? presets[given as keyof typeof presets] : given;
  const source = format === presets.classic && style.width === 0 ? WITHOUT_BAR : format;
  const presetLook = style.status ? undefined : LOOKS.get(format);
  if (presetLook && !style.fields && !style.segments) return builtInFormat(source, presetLook);
  warnOfSlip(format);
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

  /** True for the default row, and the presets that are close to it. */
  get isClassic(): boolean {
    return !this.isModern && (this.#running === undefined || this.#running.look !== undefined);
  }

  /** The format that a row has in its present state. */
  formatFor({ snapshot, total }: RowContext): CompiledFormat {
    const own = (snapshot.state === 'done' && this.#finished) || this.#running;
    if (own) return own;
    if (total === null) return DEFAULT_WITHOUT_TOTAL;
    return this.style.width === 0 ? DEFAULT_WITHOUT_BAR : DEFAULT_WITH_BAR;
  }
}
