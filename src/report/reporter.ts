import type { CounterModel, Observer } from '../counter/counter-model.js';
import type { Change } from '../counter/model-types.js';
import { unlimitedViewport } from '../format/draw/viewport.js';
import { drawLine } from '../format/draw-rows.js';
import { RowFormat } from '../format/row-format.js';
import type { Format, StyleOptions } from '../format/style/options.js';
import { DATE_AND_TIME, dateTime } from '../format/values/time.js';
import { breakCommands } from '../support/ci-commands.js';
import { callSafely, warnOnce } from '../support/warn.js';
import { Triggers } from './triggers.js';
import type { Report, ReportOptions, ReportReason } from './types.js';

const WITH_TOTAL =
  '{desc}: {n_fmt}/{total_fmt} ({percentage:.1f}%) in {elapsed}, {remaining} left, {rate_fmt}{postfix}';
const WITHOUT_TOTAL = '{desc}: {n_fmt} in {elapsed}, {rate_fmt}{postfix}';

function wording({ format }: ReportOptions, style: StyleOptions): (report: Report) => string {
  if (typeof format === 'function') return format;
  const rowOf = (own: Format): RowFormat =>
    new RowFormat({ ...style, format: own, finishFormat: undefined, width: undefined });
  // A bad template throws now, when the counter is made.
  if (format !== undefined) rowOf(format);
  return (report) => {
    const hasTotal = report.total !== null && report.count <= report.total;
    const row = rowOf(format ?? (hasTotal ? WITH_TOTAL : WITHOUT_TOTAL));
    return breakCommands(drawLine(row, report, unlimitedViewport(0)));
  };
}

/** Sends a counter's reports. Only counters that ask for them have one. */
export class Reporter implements Observer {
  readonly #options: ReportOptions;
  readonly #word: (report: Report) => string;
  #triggers: Triggers | undefined;
  #updatedAtMs = 0;
  #idleMs = 0;
  #isLastUpdateUntold = false;
  #isReporting = false;

  constructor(options: ReportOptions, style: StyleOptions) {
    this.#options = { ...options };
    this.#word = wording(options, style);
  }

  watch(model: CounterModel): void {
    model.reporter = this;
    this.#triggers = new Triggers(this.#options, model);
    this.#updatedAtMs = 0;
    this.#isLastUpdateUntold = false;
  }

  counted(model: CounterModel): void {
    if (this.#isReporting) return;
    const now = model.clock();
    const elapsedMs = model.timing.stopwatch.read(now);
    this.#idleMs = elapsedMs - this.#updatedAtMs;
    this.#updatedAtMs = elapsedMs;
    model.sample(now);
    if (this.#options.everyPercent !== undefined && model.total === null) {
      warnOnce('everyPercent', 'The report option "everyPercent" has no effect on a counter without a total.');
    }
    const reasons = this.#triggers?.fired(elapsedMs, this.#idleMs);
    this.#isLastUpdateUntold = reasons === undefined;
    if (reasons) this.#send(model, reasons, now);
  }

  changed(model: CounterModel, change: Change): void {
    if (change === 'reset') this.watch(model);
    // Where no total says which update is the last, only the close does.
    else if (change === 'closed' && this.#isLastUpdateUntold && (this.#options.last ?? this.#options.thinning)) {
      this.#send(model, ['last'], model.clock());
    }
  }

  #send(model: CounterModel, reasons: readonly ReportReason[], now: number): void {
    const { to, wallTime } = this.#options;
    this.#isReporting = true;
    callSafely('A report function', () => {
      const line = this.#word({ ...model.snapshot(now), idleMs: this.#idleMs, reasons });
      return to(wallTime ? `${line}, wall=${dateTime(new Date(), DATE_AND_TIME)}` : line);
    });
    this.#isReporting = false;
  }
}
