import type { Snapshot } from '../counter/snapshot.js';
import type { Clock } from '../support/clock.js';
import { callSafely } from '../support/warn.js';
import type { Listener, Unsubscribe } from '../view/subscribable.js';
import type { Row } from './row.js';

export interface SubscribeOptions {
  /** The least time between two calls. Default: the manager's `refreshMs`. */
  intervalMs?: number;
}

interface Subscription {
  readonly listener: Listener;
  readonly intervalMs: number;
  dueAt: number;
  closed: Snapshot[];
}

const isPublished = (row: Row): boolean => !row.isStatus && !row.model.options.isGuest;

/** The listeners of one manager, each at its own interval. */
export class Subscriptions {
  /** When the next listener is due. */
  dueAt: number = Number.POSITIVE_INFINITY;
  readonly #all = new Set<Subscription>();
  readonly #open: Iterable<Row>;
  readonly #clock: Clock;
  #isCalling = false;
  #isAwaitingExit = false;

  constructor(open: Iterable<Row>, clock: Clock) {
    this.#open = open;
    this.#clock = clock;
  }

  get isEmpty(): boolean {
    return this.#all.size === 0;
  }

  /** True while a listener has yet to hear of a close. */
  get isOwing(): boolean {
    for (const { closed } of this.#all) if (closed.length > 0) return true;
    return false;
  }

  add(listener: Listener, intervalMs: number): Unsubscribe {
    const subscription: Subscription = { listener, intervalMs, dueAt: Number.NEGATIVE_INFINITY, closed: [] };
    this.#all.add(subscription);
    this.dueAt = subscription.dueAt;
    const flush = (): void => this.#call((other) => other === subscription);
    return Object.assign(() => void this.#all.delete(subscription), { flush });
  }

  noteClosed(row: Row): void {
    if (this.#all.size === 0 || !isPublished(row)) return;
    const snapshot = row.model.snapshot();
    for (const { closed } of this.#all) closed.push(snapshot);
    // Our timer does not keep the process alive, and a listener may have async work to do with the last figures.
    if (!this.#isAwaitingExit) process.on('beforeExit', this.#beforeExit);
    this.#isAwaitingExit = true;
  }

  /** Calls the listeners that are due; with `isLast`, those that have yet to hear of a closed counter. */
  publish(isLast = false): void {
    this.#call(({ closed, dueAt }, now) => (isLast ? closed.length > 0 : now >= dueAt));
  }

  #call(isChosen: (subscription: Subscription, now: number) => boolean): void {
    if (this.#isCalling) return;
    const now = this.#clock();
    this.#isCalling = true;
    let running: Snapshot[] | undefined;
    this.dueAt = Number.POSITIVE_INFINITY;
    for (const subscription of this.#all) {
      if (isChosen(subscription, now)) {
        running ??= [...this.#open].flatMap((row) => (isPublished(row) ? [row.model.snapshot(now)] : []));
        const counters = [...running, ...subscription.closed].sort((a, b) => a.id - b.id);
        subscription.closed = [];
        if (counters.length > 0) {
          subscription.dueAt = now + subscription.intervalMs;
          callSafely('A subscriber', () => subscription.listener(counters));
        }
      }
      this.dueAt = Math.min(this.dueAt, subscription.dueAt);
    }
    this.#isCalling = false;
    if (!this.#isAwaitingExit || this.isOwing) return;
    this.#isAwaitingExit = false;
    process.removeListener('beforeExit', this.#beforeExit);
  }

  readonly #beforeExit = (): void => this.publish(true);
}
