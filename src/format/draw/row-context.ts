import { remainingMsOf, type Snapshot } from '../../counter/snapshot.js';
import { endedWithFailures, isComplete, isOpen } from '../../rows/outcome.js';
import { labelInTree } from '../../rows/path.js';
import { cellWidth, truncate } from '../../text/cells.js';
import { type Color, dim, paint } from '../../text/color.js';
import { sanitize } from '../../text/sanitize.js';
import { shortenMiddle } from '../../text/shorten.js';
import type { RowStyle, WidgetContext } from '../style/options.js';
import type { Motion } from '../values/motion.js';
import { fixed, plainNumber, scaled, withPrefix } from '../values/numbers.js';
import type { Viewport } from './viewport.js';

/** All that one row is made from: the snapshot's figures in the shown unit, the style and the viewport. */
export class RowContext implements WidgetContext {
  readonly snapshot: Snapshot;
  readonly style: RowStyle;
  /** The viewport. Widgets made by another copy of this package read it by this name. */
  readonly surface: Viewport;
  readonly ascii: boolean;
  readonly multiplier: number;
  readonly count: number;
  /** Null once the count has passed it: the total was then wrong, and a full bar would be too. */
  readonly total: number | null;
  readonly rate: number | null;
  readonly unit: string;
  readonly descWidth: number;
  columns: number;
  /** The cells that the description may take; the layout lowers it on a narrow row. */
  descRoom: number = Number.POSITIVE_INFINITY;
  /** The cells that the description is padded to, so that the bars of several rows line up. */
  labelWidth = 0;
  /** The manager's time on a row of a live terminal. Undefined on a plain line. */
  liveAt: number | undefined;
  /** Collects what moves by itself in this row. Undefined where nothing does. */
  motions: Motion[] | undefined;
  /** True while the counter's clock runs. */
  isTiming = false;
  /** For how long the count has stood still, where that is to be said. */
  stalledMs: number | undefined;
  /** True where nothing can go beneath the row, as in `render()`. */
  isOneLine = false;
  readonly #desc: string;

  constructor(snapshot: Snapshot, style: RowStyle, viewport: Viewport) {
    this.snapshot = snapshot;
    this.style = style;
    this.surface = viewport;
    this.columns = Math.min(viewport.columns, style.width || Number.POSITIVE_INFINITY);
    this.ascii = style.ascii === undefined || typeof style.ascii === 'string' ? !viewport.isUnicode : style.ascii;
    this.multiplier = typeof style.unitScale === 'number' ? style.unitScale : 1;
    const { count, total, rate, unit } = snapshot;
    this.count = count * this.multiplier;
    this.total = total === null || count >= total + 0.5 ? null : total * this.multiplier;
    this.rate = rate === null ? null : rate * this.multiplier;
    this.unit = unit === 'bytes' ? 'B' : sanitize(unit);
    this.#desc = sanitize(labelInTree(snapshot, this.ascii));
    this.descWidth = cellWidth(this.#desc);
  }

  get desc(): string {
    if (this.descWidth <= this.descRoom) return this.#desc;
    return (this.liveAt === undefined ? truncate : shortenMiddle)(this.#desc, this.descRoom, this.ellipsis);
  }

  get ellipsis(): string {
    return this.ascii ? '...' : '…';
  }

  /** True when it has an error to tell, on as many lines as that takes. */
  get tellsError(): boolean {
    return !this.isOneLine && (this.snapshot.state === 'failed' || this.snapshot.errorDetails !== undefined);
  }

  get isBytes(): boolean {
    return this.snapshot.unit === 'bytes';
  }

  get isOver(): boolean {
    return !isOpen(this.snapshot);
  }

  get isComplete(): boolean {
    return isComplete(this.snapshot);
  }

  /** From 0 to 1, and 1 only when complete. */
  get fraction(): number | null {
    const { count, total, min } = this.snapshot;
    if (this.total === null || total === null) return null;
    return this.isComplete ? 1 : Math.max(0, Math.min((count - min) / (total - min), 1 - Number.EPSILON));
  }

  /** The counter's own estimate, or the time at the rate that is given. */
  remainingSeconds(rate?: number | null): number | null {
    if (this.total === null) return null;
    if (this.isComplete) return 0;
    const { count, total, rate: ownRate, remainingMs } = this.snapshot;
    // An estimate that is the time at the rate is worked out in seconds: by way of milliseconds it can round otherwise.
    const isAtRate = rate !== undefined || remainingMs === remainingMsOf(count, total, ownRate);
    const seconds = isAtRate
      ? (this.total - this.count) / ((rate === undefined ? this.rate : rate) || Number.NaN)
      : (remainingMs ?? Number.NaN) / 1000;
    return seconds < 1e12 ? seconds : null;
  }

  paint(text: string, color: Color | undefined): string {
    return paint(text, color, this.surface.colorDepth);
  }

  dim(text: string): string {
    return dim(text, this.surface.colorDepth);
  }

  /** The colour that tells the state: trouble overrides the counter's own. */
  stateColor(own: Color | undefined): Color | undefined {
    const { state } = this.snapshot;
    if (state === 'failed') return 'red';
    if (state === 'paused' || state === 'stopped' || endedWithFailures(this.snapshot)) return 'yellow';
    const isFinished = state === 'done' && (this.total === null || this.isComplete);
    return this.style.color ?? (isFinished ? 'green' : own);
  }

  /** A count as the style wants it. Bytes carry their unit. */
  formatCount(value: number): string {
    const { unitScale, unitDivisor } = this.style;
    if (this.isBytes && unitScale !== false) return `${withPrefix(value, unitDivisor === 1000 ? 'si' : 'iec')}B`;
    const text = unitScale === true ? scaled(value, unitDivisor ?? 1000) : plainNumber(value);
    return this.isBytes ? `${text}B` : text;
  }

  formatRate(rate: number | null): string {
    if (!rate) return `?${this.unit}/s`;
    if (this.isBytes && this.style.unitScale !== false) return `${this.formatCount(rate)}/s`;
    return `${this.#formatRatio(rate)}${this.unit}/s`;
  }

  formatInverseRate(rate: number | null): string {
    return `${rate ? this.#formatRatio(1 / rate) : '?'}s/${this.unit}`;
  }

  /** Seconds per item when an item takes more than a second. */
  formatBestRate(rate: number | null): string {
    return rate && rate < 1 && !this.isBytes ? this.formatInverseRate(rate) : this.formatRate(rate);
  }

  // tqdm scales rates by 1000 whatever the divisor is.
  #formatRatio(value: number): string {
    return this.style.unitScale === true ? scaled(value, 1000) : fixed(value, 2).padStart(5);
  }
}
