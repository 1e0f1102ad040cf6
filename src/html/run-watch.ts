import type { Snapshot } from '../counter/snapshot.js';
import { isOpen } from '../rows/outcome.js';

/**
 * Notices that bare lists come from a sender that has started again, and so uses its ids anew. Within one run a new
 * counter has a higher id than all before it, and one that has ended never changes.
 */
export class RunWatch {
  #last: readonly Snapshot[] = [];
  #highestId = Number.NEGATIVE_INFINITY;

  /** Call it with each list, and with the rows that are kept of those before. */
  isNewRun(counters: readonly Snapshot[], kept: readonly Snapshot[]): boolean {
    const known = new Map([...kept, ...this.#last].map((snapshot) => [snapshot.id, snapshot]));
    const isNew = counters.some((snapshot) => {
      const before = known.get(snapshot.id);
      if (before === undefined) return isOpen(snapshot) && snapshot.id <= this.#highestId;
      return !isOpen(before) && (before.state !== snapshot.state || before.elapsedMs !== snapshot.elapsedMs);
    });
    if (isNew) this.#highestId = Number.NEGATIVE_INFINITY;
    for (const { id } of counters) this.#highestId = Math.max(this.#highestId, id);
    this.#last = counters;
    return isNew;
  }
}
