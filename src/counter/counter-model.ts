import { type Clock, realClock } from '../support/clock.js';
import { sharedIntegers } from '../support/runtime.js';
import { ChildSum } from './child-sum.js';
import { FinishTime } from './finish-time.js';
import { type Pace, paceFor } from './pace.js';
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
import { Stride } from './stride.js';

/** A stand-in for the clock, at a fiftieth of its cost. While updates come fast, a helper thread advances it. */
const sharedTick = sharedIntegers(1);

/** A function, because the optimizer cannot treat an exported binding as a constant. */
export const getSharedTick = (): Int32Array => sharedTick;

/** A value that `sharedTick` never has, so that every update is observed. */
const NO_TICK = -1;
/** How often `sharedTick` advances. */
export const TICK_MS = 20;
/** An update count large enough to mean "not for now", and small enough to stay an unboxed integer. */
const MANY_UPDATES = 2 ** 30 - 1;

export type Change = 'text' | 'fields' | 'segments' | 'state' | 'reset' | 'refresh' | 'parent' | 'closing' | 'closed';
export type EndState = Exclude<CounterState, 'running' | 'paused'>;

export interface Observer {
  /** Called on an update. The observer can set the model's `seenTick` or `skip` to miss the next ones. */
  counted(model: CounterModel): void;
  changed(model: CounterModel, change: Change): void;
}

/** The last lines that a counter's work has printed. */
export interface Output {
  /** The oldest first. */
  readonly lines: readonly string[];
  /** How many of them show while the counter runs. */
  readonly height: number;
  close?(): void;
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
  sum?: boolean;
}

const NO_SEGMENTS = Object.freeze({});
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
  /** Brings in counts that other threads, or the children of a sum, keep. */
  pull: (() => void) | undefined;
  output: Output | undefined;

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
  /** The part of the elapsed time in which the process was stopped. Rates leave it out. */
  #stoppedMs = 0;
  #sampledAt = 0;
  #sampledCount = 0;
  // These are made when the count first moves.
  #finish: FinishTime | undefined;
  #pace: Pace | undefined;
  #stride: Stride | undefined;
  #readTotal: (() => number) | undefined;
  #isTotalUntold = false;
  #sum: ChildSum | undefined;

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
    if (options.sum) {
      this.#sum = new ChildSum();
      this.pull = this.#addUpChildren.bind(this);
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

  /** Notes what the count is at this time. */
  sample(now: number): void {
    const count = this.#count;
    this.seenTick = NO_TICK;
    this.#sampledAt = now;
    this.#sampledCount = count;
    if (this.#finish === undefined) {
      if (count === this.#initial) return;
      this.#finish = new FinishTime(this.#initial, this.total);
      this.#pace = paceFor(this.options.smoothing, this.#initial);
    }
    const elapsedMs = this.stopwatch.read(now);
    // A step lasts until it is closed, whatever it has counted.
    if (!this.options.isStep) this.#finish.observe(count, this.total, elapsedMs);
    this.#pace?.observe(count, elapsedMs - this.#stoppedMs);
  }

  /** The process has just been stopped for this long. */
  discountStop(stoppedMs: number, now: number): void {
    const workedMs = this.#elapsedMs(now) - this.#stoppedMs - stoppedMs;
    if (this.state !== 'running' || this.#finishMs !== Number.POSITIVE_INFINITY || workedMs < 0) return;
    this.#stoppedMs += stoppedMs;
    this.#pace?.discount(stoppedMs, workedMs);
  }

  /** Takes a sample for a counter that no manager watches. Returns how many updates may pass before the next. */
  sampleUnwatched(): number {
    const now = this.clock();
    this.sample(now);
    // A test's clock can jump between any two updates.
    if (this.clock !== realClock) return 0;
    this.#stride ??= new Stride();
    return this.#stride.next(this.#count, this.total, now);
  }

  /** Makes the total follow a collection that can grow, until a total is assigned. */
  followTotal(read: () => number): void {
    this.#readTotal = read;
  }

  /** Takes the total from the collection that it follows, if there is one. */
  refreshTotal(): void {
    if (this.#readTotal === undefined) return;
    const total = this.#readTotal();
    if (total === this.total) return;
    this.total = total;
    this.options.total = total;
    this.#isTotalUntold = true;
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
    if (key === 'total') {
      this.#readTotal = undefined;
      this.skip = 0;
      if (this.isComplete || this.#finishMs !== Number.POSITIVE_INFINITY) this.#catchUp(this.clock());
    }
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
    this.#finish = undefined;
    this.#pace = undefined;
    this.#stride = undefined;
    this.#stoppedMs = 0;
    this.#sum &&= new ChildSum();
    this.skip = 0;
    for (const name of this.segments?.keys() ?? []) this.segments?.set(name, 0);
    const now = this.clock();
    this.stopwatch.resume(now);
    this.stopwatch.set(0, now);
    this.state = 'running';
    this.stateDetail = null;
    this.notify('reset');
  }

  /** Closes a counter that its owner has not closed. A step that is not complete must not look like a success. */
  cutShort(): void {
    this.close(this.options.isStep && !this.isComplete ? 'stopped' : undefined);
  }

  /** Without a `state` it ends as done, or as not run if it is still pending. */
  close(state?: EndState, reason: string | null = null, detail: StateDetail | null = null): void {
    this.notify('closing');
    if (this.isClosed) return;
    this.pull?.();
    if (this.children?.size) this.#closeDescendants();
    if (this.#sum) this.pull?.();
    this.output?.close?.();
    // Closing a child can draw, and code that runs in a frame can close this counter.
    if (this.isClosed) return;
    const now = this.clock();
    this.#catchUp(now);
    this.stopwatch.pause(now);
    this.stopwatch.set(this.#elapsedMs(now), now);
    this.#finish = undefined;
    this.#pace = undefined;
    this.#readTotal = undefined;
    this.#finalCount = this.#count;
    this.isClosed = true;
    this.state = state ?? (this.isPending ? 'stopped' : 'done');
    if (this.state !== 'stopped') this.stateDetail = detail;
    this.reason = reason;
    this.parent?.children?.delete(this);
    if (this.parent) this.parent.#sum?.addClosed(this);
    this.pull = undefined;
    this.notify('closed');
    this.observer = undefined;
    this.reporter = undefined;
  }

  snapshot(now: number = this.clock()): Snapshot {
    if (!this.isClosed) this.#catchUp(now);
    const { count, total } = this;
    const min = this.options.min ?? 0;
    const elapsedMs = this.#elapsedMs(now);
    const workedMs = elapsedMs - this.#stoppedMs;
    const averageRate = averageRateOf(count - this.#initial, workedMs);
    const recentRate = this.#pace?.read(workedMs);
    const rate = recentRate === undefined ? averageRate : recentRate;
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
      remainingMs:
        this.#pace?.timeFor && total !== null && count < total
          ? this.#pace.timeFor(total - count, workedMs)
          : remainingMsOf(count, total, rate),
      state: this.state,
      stateDetail: this.stateDetail,
      reason: this.reason,
      isStep: this.options.isStep ?? false,
      leave: this.options.leave ?? null,
      delayMs: this.options.delayMs ?? 0,
      postfix: this.postfix,
      segments: this.#segmentSnapshots(workedMs, min),
    };
  }

  get #finishMs(): number {
    return this.#finish?.atMs ?? Number.POSITIVE_INFINITY;
  }

  #elapsedMs(now: number): number {
    return Math.min(this.stopwatch.read(now), this.#finishMs);
  }

  /** Samples what has changed unobserved. Updates that a tick let pass came before the next tick. */
  #catchUp(now: number): void {
    this.refreshTotal();
    const hasMoved = this.#count !== this.#sampledCount;
    this.sample(hasMoved && this.seenTick !== NO_TICK ? Math.min(now, this.#sampledAt + TICK_MS) : now);
    if (hasMoved) this.skip = 0;
  }

  /** A total that was given stands. */
  #addUpChildren(): void {
    const sum = (this.#sum as ChildSum).read(this.children ?? []);
    const count = this.#initial + sum.count;
    const total = knownTotal(this.options.total) ?? (sum.total === null ? null : this.#initial + sum.total);
    const isTotalNew = total !== this.total;
    this.total = total;
    if (count !== this.#count) this.set(count);
    if (isTotalNew) this.notify('text');
  }

  /** The deepest first, and without recursion, so that no depth overflows the stack. */
  #closeDescendants(): void {
    const path = [{ model: this as CounterModel<Options>, rest: this.children?.values() }];
    for (let last = path.at(-1); last; last = path.at(-1)) {
      const child = last.rest?.next().value;
      if (child === undefined) {
        path.pop();
        if (last.model !== this) last.model.cutShort();
      } else if (child.isParentGuessed) child.moveUnder(last.model.parent);
      else {
        child.notify('closing');
        path.push({ model: child, rest: child.children?.values() });
      }
    }
  }

  #segmentSnapshots(workedMs: number, min: number): Record<string, SegmentSnapshot> {
    if (!this.segments) return NO_SEGMENTS;
    const span = this.total === null ? null : this.total - min;
    return Object.fromEntries(
      Array.from(this.segments, ([name, count]) => [
        name,
        { count, percentage: span === 0 ? 0 : percentageOf(count, span, 0), rate: averageRateOf(count, workedMs) },
      ]),
    );
  }

  /** Not part of `refreshTotal`, which a frame calls too. */
  #tellTotal(): void {
    this.refreshTotal();
    if (!this.#isTotalUntold) return;
    this.#isTotalUntold = false;
    this.notify('text');
  }

  /** The optimizer copies this into users' hot loops, so what is rare stays behind a call. */
  #observe(): void {
    if (this.isPending) this.setPaused(false);
    this.skip = 0;
    if (this.#readTotal !== undefined) this.#tellTotal();
    if (this.observer === undefined) this.skip = this.isClosed ? MANY_UPDATES : this.sampleUnwatched();
    else this.observer.counted(this);
    if (this.reporter !== undefined) {
      this.seenTick = NO_TICK;
      this.skip = 0;
      this.reporter.counted(this);
    }
  }
}
