import type { Snapshot } from '../counter/snapshot.js';

/** Gets the open counters, and those that have closed since the last call, in order of creation. */
export type Listener = (counters: readonly Snapshot[]) => unknown;

/** Ends a subscription when it is called. */
export interface Unsubscribe {
  (): void;
  /** Calls the listener now, without waiting for its interval. The subscription goes on. */
  flush(): void;
}

/** All that a view needs of a `Manager`. */
export interface Subscribable {
  /** Calls `listener` with snapshots of all counters. Returns a function that unsubscribes. */
  subscribe(listener: Listener, options?: { intervalMs?: number }): Unsubscribe;
}
