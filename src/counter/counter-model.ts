import { type Clock, realClock } from '../support/clock.js';
import { outOfLine } from '../support/out-of-line.js';
import { type Account, NO_ACCOUNT } from './account.js';
import { ChildSum } from './child-sum.js';
import { closeDescendants } from './close-descendants.js';
import type { Change, EndState, ModelOptions, Output } from './model-types.js';
import {
  type CounterState,
  knownTotal,
  type Postfix,
  type Snapshot,
  type StateDetail,
  type Verdict,
} from './snapshot.js';
import { takeSnapshot } from './take-snapshot.js';
import { MANY_UPDATES, Tally } from './tally.js';
import { FRESH_MS, lagOf, NO_TICK } from './ticks.js';
import { Timing } from './timing.js';

export interface Observer {
  /** Called on an update. The observer can set the model's `seenTick` or `skip` to miss the next ones. */
  counted(model: CounterModel): void;
  changed(model: CounterModel, change: Change): void;
}

const sampleAndStride = outOfLine((model: CounterModel): number => {
  model.sample(model.clock());
  // A test's clock can jump between any two updates.
  return model.clock === realClock ? model.timing.nextStride(model.total) : 0;
});

let lastId = 0;

/** The count and state of one counter, and its place among parents and children. */
export class CounterModel<Options extends ModelOptions = ModelOptions> extends Tally {
  observer: Observer | undefined;
  /** Sees every update, whatever the observer asked for. */
  reporter: Observer | undefined;
  /** Brings in counts that other threads, or the children of a sum, keep. */
  pull: (() => void) | undefined;
  output: Output | undefined;
  account: Account = NO_ACCOUNT;
  /** Given by the manager once it has closed. */
  verdict: Verdict | undefined;
  /** Set while the total of a sum is an estimate from these. */
  waitingItems: Snapshot['items'];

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
  readonly timing: Timing;
  #finalCount = 0;
  #readTotal: (() => number) | undefined;
  #isTotalUntold = false;
  #sum: ChildSum | undefined;

  constructor(options: Options, clock: Clock, parent: CounterModel<Options> | undefined) {
    super();
    this.options = options;
    this.clock = clock;
    this.tallied = options.initial ?? options.min ?? 0;
    this.total = knownTotal(options.total);
    this.desc = options.desc ?? '';
    this.postfix = options.postfix ?? '';
    this.segments = options.segments && new Map(Object.keys(options.segments).map((name) => [name, 0]));
    this.timing = new Timing(options, this.tallied, clock());
    if (options.pending) {
      this.timing.stopwatch.pause(Number.NEGATIVE_INFINITY);
      this.state = 'paused';
      this.stateDetail = 'pending';
    }
    if (options.sum) {
      this.#sum = new ChildSum();
      this.pull = this.#addUpChildren.bind(this);
    }
    this.moveUnder(parent);
  }

  /** It adds even when closed: `count` then answers with the final count. */
  add(amount: number): void {
    if (this.tally(amount)) this.observe();
  }

  /** Tells of an update. */
  observe(): void {
    // The state is the quicker of the two to compare.
    if (this.state === 'paused' && this.isPending) this.setPaused(false);
    this.skip = 0;
    if (this.hasUntoldTotal()) this.#tellTotal();
    if (this.observer === undefined) this.skip = this.isClosed ? MANY_UPDATES : this.sampleUnwatched();
    else this.observer.counted(this);
    if (this.reporter !== undefined) {
      this.seenTick = NO_TICK;
      this.skip = 0;
      this.reporter.counted(this);
    }
  }

  set(count: number): void {
    this.tallied = count;
    this.add(0);
  }

  get count(): number {
    return this.isClosed ? this.#finalCount : this.tallied;
  }

  get isComplete(): boolean {
    return this.total !== null && this.count >= this.total;
  }

  /** True until it starts, and for good if it is closed before that. */
  get isPending(): boolean {
    return this.stateDetail === 'pending';
  }

  /** How it ends if its owner never closes it. Work that has not settled is no success, whatever it has counted. */
  get abandonedState(): EndState {
    return this.options.status || (this.isComplete && !this.isPending && !this.account.awaits) ? 'done' : 'stopped';
  }

  annotate(changes: Account): void {
    if (this.isClosed) return;
    this.account = { ...this.account, ...changes };
    if (changes.items) this.notify('items');
  }

  /** Changes a segment's share and leaves the count as it is. */
  addToSegment(name: string, amount: number): void {
    if (!this.isClosed) this.segments?.set(name, (this.segments.get(name) ?? 0) + amount);
  }

  /** Notes what the count is at this time. */
  sample(now: number): void {
    this.seenTick = NO_TICK;
    this.timing.sample(this.tallied, this.total, now);
  }

  /** True when updates were told to pass, and the last sample still serves. Reaching the total is always timed. */
  isFreshlySampled(now: number): boolean {
    return this.seenTick !== NO_TICK && now - this.timing.sampledAt < FRESH_MS && !this.isComplete;
  }

  /** Takes a sample for a counter that no manager watches. Returns how many updates may pass before the next. */
  sampleUnwatched(): number {
    return sampleAndStride(this);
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

  /** True when the collection that it follows has changed its size, and the observers have not heard. */
  protected hasUntoldTotal(): boolean {
    if (this.#readTotal === undefined) return false;
    this.refreshTotal();
    return this.#isTotalUntold;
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
      this.stopSkipping();
      if (this.isComplete || this.timing.isAtTotal) this.#catchUp(this.clock());
    }
    this.notify('text');
  }

  setPaused(isPaused: boolean): void {
    if (this.state !== (isPaused ? 'running' : 'paused')) return;
    if (isPaused) this.timing.stopwatch.pause(this.clock());
    else this.timing.stopwatch.resume(this.clock());
    this.state = isPaused ? 'paused' : 'running';
    this.stateDetail = null;
    this.notify('state');
  }

  reset(): void {
    if (this.isClosed) return;
    this.pull?.();
    this.stopSkipping();
    this.tallied = this.options.min ?? 0;
    this.timing.restart(this.tallied, this.clock());
    this.#sum &&= new ChildSum();
    for (const name of this.segments?.keys() ?? []) this.segments?.set(name, 0);
    this.state = 'running';
    this.stateDetail = null;
    this.notify('reset');
  }

  /** Closes a counter that its owner has not closed. Unfinished work must not look like a success. */
  cutShort(): void {
    // Its output would only bury that of the work which ended it.
    this.output?.close?.();
    if (!this.isClosed) this.output = undefined;
    this.close(this.options.isStep || this.account.awaits ? this.abandonedState : undefined);
  }

  /** Without a `state` it ends as done, or as not run if it is still pending. */
  close(state?: EndState, reason: string | null = null, detail: StateDetail | null = null): void {
    this.notify('closing');
    if (this.isClosed) return;
    this.pull?.();
    if (this.children?.size) closeDescendants<CounterModel<Options>>(this, (state ?? 'done') === 'done');
    if (this.#sum) this.pull?.();
    this.output?.close?.();
    // Closing a child can draw, and code that runs in a frame can close this counter.
    if (this.isClosed) return;
    const now = this.clock();
    this.#catchUp(now);
    this.timing.end(now);
    this.#readTotal = undefined;
    this.#finalCount = this.tallied;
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
    return takeSnapshot(this, now);
  }

  /** Samples what has changed unobserved. */
  #catchUp(now: number): void {
    this.refreshTotal();
    const { sampledAt, sampledCount } = this.timing;
    const hasMoved = this.tallied !== sampledCount;
    this.sample(hasMoved ? Math.min(now, sampledAt + lagOf(this.seenTick)) : now);
    if (hasMoved) this.skip = 0;
  }

  /** A total that was given stands. */
  #addUpChildren(): void {
    const sum = (this.#sum as ChildSum).read(this.children ?? [], this.account.items);
    const { initial } = this.timing;
    const count = initial + sum.count;
    const given = knownTotal(this.options.total);
    const total = given ?? (sum.total === null ? null : initial + sum.total);
    const { items } = this.account;
    this.waitingItems =
      items && sum.isPartial && given === null ? { count: items.count, total: items.total } : undefined;
    const isTotalNew = total !== this.total;
    this.total = total;
    if (count !== this.count) this.set(count);
    if (isTotalNew) this.notify('text');
  }

  /** Not part of `refreshTotal`, which a frame calls too. */
  #tellTotal(): void {
    this.#isTotalUntold = false;
    this.notify('text');
  }
}
