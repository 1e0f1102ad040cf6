import type { Clock } from '../support/clock.js';
import { sharedIntegers } from '../support/runtime.js';
import { RateMeter } from './rate-meter.js';
import {
  averageRateOf,
  type CounterState,
  knownTotal,
  type Postfix,
  percentageOf,
  remainingMsOf,
  type SegmentSnapshot,
  type Snapshot,
  type StateDetail,
} from './snapshot.js';
import { Stopwatch } from './stopwatch.js';

/** A stand-in for the clock, at a fiftieth of its cost. While updates come fast, a helper thread advances it. */
const sharedTick = sharedIntegers(1);

/** A function, because the optimizer cannot treat an exported binding as a constant. */
export const getSharedTick = (): Int32Array => sharedTick;

/** A value that `sharedTick` never has, so that every update is observed. */
const NO_TICK = -1;
/** An update count large enough to mean "not for now", and small enough to stay an unboxed integer. */
export const MANY_UPDATES = 2 ** 30 - 1;

export type Change = 'text' | 'fields' | 'segments' | 'state' | 'reset' | 'refresh' | 'parent' | 'closing' | 'closed';
export type EndState = Exclude<CounterState, 'running' | 'paused'>;

export interface Observer {
  /** Called on an update. The observer can set the model's `seenTick` or `skip` to miss the next ones. */
  counted(model: CounterModel): void;
  changed(model: CounterModel, change: Change): void;
}

export interface ModelOptions {
  total?: number | null;
  desc?: string;
  unit?: string;
  initial?: number;
  min?: number;
  postfix?: Postfix;
  smoothing?: number;
  leave?: boolean;
  delayMs?: number;
  segments?: object;
  pending?: boolean;
  isStep?: boolean;
}

const NO_SEGMENTS = Object.freeze({});
const DEFAULT_SMOOTHING = 0.3;
let lastId = 0;

/** The count, time and state of one counter, and its place among parents and children. */
export class CounterModel<Options extends ModelOptions = ModelOptions> {
  #count = 0;
  /** Updates pass unobserved while `sharedTick` has this value... */
  seenTick: number = NO_TICK;
  /** ...and for this many updates more. */
  skip = 0;
  observer: Observer | undefined;
  /** Sees every update, whatever the observer asked for. */
  reporter: Observer | undefined;
  /** Brings in counts that other threads keep. */
  pull: (() => void) | undefined;

  readonly id: number = ++lastId;
  readonly options: Options;
  readonly clock: Clock;
  parent: CounterModel<Options> | undefined;
  children: Set<CounterModel<Options>> | undefined;
  /** True when the parent was inferred from the timing of two loops. Closing such a parent leaves this counter open. */
  isParentGuessed = false;
  state: CounterState = 'running';
  stateDetail: StateDetail | null = null;
  isClosed = false;
  reason: string | null = null;
  total: number | null;
  desc: string;
  postfix: Postfix;
  readonly segments: Map<string, number> | undefined;
  readonly stopwatch: Stopwatch;
  #initial: number;
  #finalCount = 0;
  #meter: RateMeter | undefined;

  constructor(options: Options, clock: Clock, parent: CounterModel<Options> | undefined) {
    this.options = options;
    this.clock = clock;
    this.#initial = options.initial ?? options.min ?? 0;
    this.#count = this.#initial;
    this.total = knownTotal(options.total);
    this.desc = options.desc ?? '';
    this.postfix = options.postfix ?? '';
    this.segments = options.segments && new Map(Object.keys(options.segments).map((name) => [name, 0]));
    this.stopwatch = new Stopwatch(clock());
    if (options.pending) {
      this.stopwatch.pause(Number.NEGATIVE_INFINITY);
      this.state = 'paused';
      this.stateDetail = 'pending';
    }
    this.moveUnder(parent);
  }

  /** The hot path. It adds even when closed, because `count` then answers with the final count. */
  add(amount: number): void {
    this.#count += amount;
    if (sharedTick[0] !== this.seenTick && --this.skip < 0) this.#observe();
  }

  set(count: number): void {
    this.#count = count;
    this.add(0);
  }

  get count(): number {
    return this.isClosed ? this.#finalCount : this.#count;
  }

  get isComplete(): boolean {
    return this.total !== null && this.count >= this.total;
  }

  /** True until it starts, and for good if it is closed before that. */
  get isPending(): boolean {
    return this.stateDetail === 'pending';
  }

  /** Changes a segment's share and leaves the count as it is. */
  addToSegment(name: string, amount: number): void {
    if (!this.isClosed) this.segments?.set(name, (this.segments.get(name) ?? 0) + amount);
  }

  /** Tells the rate meter what the count is at this time. */
  sample(now: number): void {
    const smoothing = this.options.smoothing ?? DEFAULT_SMOOTHING;
    if (smoothing === 0 || (this.#meter === undefined && this.#count === this.#initial)) return;
    this.#meter ??= new RateMeter(smoothing, this.#initial);
    this.#meter.observe(this.#count, this.stopwatch.read(now));
  }

  notify(change: Change): void {
    if (this.isClosed && change !== 'closed') return;
    this.reporter?.changed(this, change);
    this.observer?.changed(this, change);
  }

  moveUnder(parent: CounterModel<Options> | undefined): void {
    this.parent?.children?.delete(this);
    this.parent = parent;
    if (parent) {
      parent.children ??= new Set();
      parent.children.add(this);
    }
    this.notify('parent');
  }

  /** Changes what the row says, unless it is closed. `options` gets the value too, to tell it from a default. */
  edit<Key extends 'desc' | 'total' | 'postfix'>(key: Key, value: this[Key] & Options[Key]): void {
    if (this.isClosed) return;
    this[key] = value;
    this.options[key] = value;
    this.notify('text');
  }

  setPaused(isPaused: boolean): void {
    if (this.state !== (isPaused ? 'running' : 'paused')) return;
    if (isPaused) this.stopwatch.pause(this.clock());
    else this.stopwatch.resume(this.clock());
    this.state = isPaused ? 'paused' : 'running';
    this.stateDetail = null;
    this.notify('state');
  }

  reset(): void {
    if (this.isClosed) return;
    this.pull?.();
    this.#initial = this.options.min ?? 0;
    this.#count = this.#initial;
    this.#meter = undefined;
    for (const name of this.segments?.keys() ?? []) this.segments?.set(name, 0);
    const now = this.clock();
    this.stopwatch.resume(now);
    this.stopwatch.set(0, now);
    this.state = 'running';
    this.stateDetail = null;
    this.notify('reset');
  }

  /** Without a `state` it ends as done, or as not run if it is still pending. */
  close(state?: EndState, reason: string | null = null, detail: StateDetail | null = null): void {
    this.notify('closing');
    if (this.isClosed) return;
    this.pull?.();
    if (this.children) {
      for (const child of this.children) {
        if (child.isParentGuessed) child.moveUnder(this.parent);
        else child.close();
      }
    }
    // Closing a child can draw, and code that runs in a frame can close this counter.
    if (this.isClosed) return;
    this.stopwatch.pause(this.clock());
    this.#finalCount = this.#count;
    this.isClosed = true;
    this.state = state ?? (this.isPending ? 'stopped' : 'done');
    if (this.state !== 'stopped') this.stateDetail = detail;
    this.reason = reason;
    this.parent?.children?.delete(this);
    this.pull = undefined;
    this.notify('closed');
    this.observer = undefined;
    this.reporter = undefined;
  }

  snapshot(now: number = this.clock()): Snapshot {
    if (!this.isClosed) this.sample(now);
    const { count, total } = this;
    const min = this.options.min ?? 0;
    const elapsedMs = this.stopwatch.read(now);
    const averageRate = averageRateOf(count - this.#initial, elapsedMs);
    const rate = this.isClosed ? averageRate : (this.#meter?.read(elapsedMs) ?? averageRate);
    return {
      id: this.id,
      parentId: this.parent?.id ?? null,
      desc: this.desc,
      unit: this.options.unit ?? 'it',
      count,
      total,
      initial: this.#initial,
      min,
      percentage: percentageOf(count, total, min),
      elapsedMs,
      rate,
      averageRate,
      remainingMs: remainingMsOf(count, total, rate),
      state: this.state,
      stateDetail: this.stateDetail,
      reason: this.reason,
      isStep: this.options.isStep ?? false,
      leave: this.options.leave ?? null,
      delayMs: this.options.delayMs ?? 0,
      postfix: this.postfix,
      segments: this.#segmentSnapshots(elapsedMs, min),
    };
  }

  #segmentSnapshots(elapsedMs: number, min: number): Record<string, SegmentSnapshot> {
    if (!this.segments) return NO_SEGMENTS;
    const span = this.total === null ? null : this.total - min;
    return Object.fromEntries(
      Array.from(this.segments, ([name, count]) => [
        name,
        { count, percentage: span === 0 ? 0 : percentageOf(count, span, 0), rate: averageRateOf(count, elapsedMs) },
      ]),
    );
  }

  #observe(): void {
    if (this.isPending) this.setPaused(false);
    this.skip = 0;
    if (this.observer === undefined) this.skip = MANY_UPDATES;
    else this.observer.counted(this);
    if (this.reporter !== undefined) {
      this.seenTick = NO_TICK;
      this.skip = 0;
      this.reporter.counted(this);
    }
  }
}
