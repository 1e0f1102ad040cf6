import type { RowOptions } from '../../api/counter-sink.js';
import type { CounterModel } from '../../counter/counter-model.js';
import type { Change } from '../../counter/model-types.js';
import { warnThrown } from '../../support/warn.js';
import { FORMAT_VERSION, lineOf } from './event.js';
import { keysOf } from './event-of.js';
import { thisHost, uniqueName } from './processes.js';

type Model = CounterModel<RowOptions>;

/** How often a row that is open is written. */
export interface Pace {
  /** The time between two events of a row that changes. */
  readonly freshMs: number;
  /** How many of those may come early, since a change may be the last before a block. */
  readonly burst: number;
  /** The time between two events of a running row that does not change. */
  readonly idleMs: number;
  /** True when an event may leave out what has not changed. */
  readonly isBrief?: boolean;
}

interface Written {
  at: number;
  /** When a change may next be written. */
  freeAt: number;
  count: number;
  total: number | null;
  /** True when more than its count has changed. */
  isEdited: boolean;
}

/** A status row has no figures to wait for. */
const STATUS_MS = 1000;
/** A sweep is left to the tick unless that is this late. In the middle of a turn it would catch only some rows. */
const TICK_SLACK_MS = 20;

/** Turns what happens to one manager's rows into lines, which wait in `take`. */
export class EventWriter {
  readonly name: string = uniqueName();
  sweepAt: number = Number.NEGATIVE_INFINITY;
  readonly #pace: () => Pace;
  readonly #rows = new Map<Model, Written>();
  #lines: string[] = [];

  constructor(pace: () => Pace) {
    this.#pace = pace;
  }

  take(): readonly string[] {
    const lines = this.#lines;
    if (lines.length > 0) this.#lines = [];
    return lines;
  }

  open(model: Model, now: number): void {
    const { freshMs, burst } = this.#pace();
    const freeAt = now + (1 - burst) * this.#intervalOf(model, freshMs);
    this.#rows.set(model, { at: now, freeAt, count: model.count, total: model.total, isEdited: false });
    this.#writeRow('start', model);
  }

  /** With no `change`, it has counted. */
  changed(model: Model, now: number, change?: Change): void {
    const written = this.#rows.get(model);
    if (written === undefined) return;
    if (change === 'closed') {
      this.#rows.delete(model);
      this.#writeRow('end', model);
      return;
    }
    const { freshMs, burst } = this.#pace();
    written.isEdited ||= change !== undefined;
    // A step that has begun must not be left as "not run".
    if (change === 'state') this.#writeProgress(model, written, now);
    // A row that has used up its burst waits for the sweep, so that busy rows share one write.
    else if (burst === 0 || now >= written.freeAt + freshMs) this.#writeIfDue(model, written, now);
    // A loop that never yields gets no ticks, and other rows may have changes that wait.
    if (now >= this.sweepAt + TICK_SLACK_MS) this.sweep(now);
  }

  /** Writes the progress that is due. */
  sweep(now: number): void {
    if (now < this.sweepAt) return;
    const { freshMs, burst } = this.#pace();
    this.sweepAt = now + Math.min(freshMs, STATUS_MS);
    for (const [model, written] of this.#rows) {
      // Where freshness counts, no change waits for a second sweep.
      if (burst > 0) written.freeAt = Math.min(written.freeAt, now);
      this.#writeIfDue(model, written, now);
    }
  }

  /** Starts every open row again, for a reader that has missed some of their events. */
  restart(models: Iterable<Model>, now: number): void {
    for (const model of models) this.open(model, now);
  }

  write(event: string, keys: object): void {
    const stamp = { footlights: FORMAT_VERSION, event, time: new Date().toISOString() };
    this.#lines.push(lineOf({ ...stamp, path: [], ...keys, pid: process.pid, host: thisHost(), writer: this.name }));
  }

  #intervalOf({ options }: Model, freshMs: number): number {
    return options.status ? Math.min(freshMs, STATUS_MS) : freshMs;
  }

  #writeIfDue(model: Model, written: Written, now: number): void {
    const hasChanged = written.isEdited || model.count !== written.count || model.total !== written.total;
    const isRunning = model.state === 'running' && !model.options.status;
    const isIdle = isRunning && now >= written.at + this.#pace().idleMs;
    if (isIdle || (hasChanged && now >= written.freeAt)) this.#writeProgress(model, written, now);
  }

  #writeProgress(model: Model, written: Written, now: number): void {
    const { freshMs, burst, isBrief } = this.#pace();
    const { id, count, total, segments, options } = model;
    // An object or a function can change its value without a word.
    const hasLiveValues = options.fields || Array.isArray(options.format) || typeof model.postfix === 'object';
    const isCountAlone = isBrief && !written.isEdited && total === written.total && !segments && !hasLiveValues;
    const intervalMs = this.#intervalOf(model, freshMs);
    const freeAt = Math.max(Math.min(written.freeAt, now), now - burst * intervalMs) + intervalMs;
    Object.assign(written, { at: now, freeAt, count, total, isEdited: false });
    if (isCountAlone) this.#lines.push(JSON.stringify({ writer: this.name, id, count }));
    else this.#writeRow('progress', model);
  }

  #writeRow(event: string, model: Model): void {
    try {
      this.write(event, { ...keysOf(model), rank: this.#pace().isBrief ? model.options.rank : undefined });
    } catch (error) {
      warnThrown('Writing an event', error);
    }
  }
}
