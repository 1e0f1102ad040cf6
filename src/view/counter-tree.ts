import type { Snapshot } from '../counter/snapshot.js';

export interface TreeRow {
  readonly snapshot: Snapshot;
  readonly depth: number;
}

/** The finished rows that a view has no room for. */
export interface Omitted {
  finished: number;
  failed: number;
}

export const isOpen = ({ state }: Snapshot): boolean => state === 'running' || state === 'paused';

export const hasFailed = ({ state, stateDetail }: Snapshot): boolean =>
  state === 'failed' || (state === 'stopped' && stateDetail !== 'pending');

const isDelayed = (snapshot: Snapshot): boolean => snapshot.elapsedMs < snapshot.delayMs && !hasFailed(snapshot);

/** A loop inside another counter goes when it ends well. Steps, failures and warnings stay. */
function staysWhenClosed(snapshot: Snapshot): boolean {
  const { leave, parentId, isStep, stateDetail } = snapshot;
  return (
    leave ?? (parentId === null || isStep || hasFailed(snapshot) || (stateDetail !== null && stateDetail !== 'short'))
  );
}

/** What a view shows of a subscription, which tells of each closed counter only once. */
export class CounterTree {
  readonly omitted: Omitted = { finished: 0, failed: 0 };
  readonly #maxClosed: number;
  readonly #snapshots = new Map<number, Snapshot>();
  /** The closed counters of the last update. A sender may repeat them. */
  #lastClosed = new Set<number>();

  /** Past `maxClosed` closed rows, the oldest are only counted, failures last. */
  constructor(maxClosed: number) {
    this.#maxClosed = maxClosed;
  }

  get hasOpenCounters(): boolean {
    for (const snapshot of this.#snapshots.values()) if (isOpen(snapshot)) return true;
    return false;
  }

  update(counters: readonly Snapshot[]): void {
    const snapshots = this.#snapshots;
    const closed = new Set<number>();
    // Every open counter is in every update. One that is missing ended while a connection was down.
    for (const [id, snapshot] of snapshots) if (isOpen(snapshot)) snapshots.delete(id);
    for (const snapshot of counters) {
      const { id } = snapshot;
      if (!isOpen(snapshot)) closed.add(id);
      if (isOpen(snapshot) || snapshots.has(id) || !this.#lastClosed.has(id)) snapshots.set(id, snapshot);
    }
    this.#lastClosed = closed;
    this.#prune();
  }

  /** In order of creation, each row followed by its children. */
  rows(): TreeRow[] {
    const children = new Map<number | null, Snapshot[]>();
    // Newest first, since the stack below turns the order round.
    for (const snapshot of [...this.#snapshots.values()].sort((a, b) => b.id - a.id)) {
      const parentId = this.#parentOf(snapshot)?.id ?? null;
      const siblings = children.get(parentId);
      if (siblings) siblings.push(snapshot);
      else children.set(parentId, [snapshot]);
    }
    const rows: TreeRow[] = [];
    const stack = (children.get(null) ?? []).map((snapshot) => ({ snapshot, depth: 0 }));
    for (let row = stack.pop(); row; row = stack.pop()) {
      if (isOpen(row.snapshot) && isDelayed(row.snapshot)) continue;
      rows.push(row);
      for (const snapshot of children.get(row.snapshot.id) ?? []) stack.push({ snapshot, depth: row.depth + 1 });
    }
    return rows;
  }

  #parentOf({ parentId }: Snapshot): Snapshot | undefined {
    return parentId === null ? undefined : this.#snapshots.get(parentId);
  }

  /** True inside a counter that ended before its `delayMs`. A failure is shown all the same. */
  #wasUnseen(snapshot: Snapshot): boolean {
    for (let row: Snapshot | undefined = snapshot; row; row = this.#parentOf(row)) {
      if (!isOpen(row) && isDelayed(row)) return !hasFailed(snapshot);
    }
    return false;
  }

  #prune(): void {
    const all = [...this.#snapshots.values()];
    const staying = all.filter(
      (snapshot) => !isOpen(snapshot) && staysWhenClosed(snapshot) && !this.#wasUnseen(snapshot),
    );
    staying.sort((a, b) => Number(hasFailed(a)) - Number(hasFailed(b)) || a.id - b.id);
    const surplus = staying.splice(0, Math.max(0, staying.length - this.#maxClosed));
    const kept = new Set<Snapshot>();
    for (const wanted of [...all.filter(isOpen), ...staying]) {
      for (let row: Snapshot | undefined = wanted; row && !kept.has(row); row = this.#parentOf(row)) kept.add(row);
    }
    for (const snapshot of surplus)
      if (!kept.has(snapshot)) this.omitted[hasFailed(snapshot) ? 'failed' : 'finished']++;
    for (const snapshot of all) if (!kept.has(snapshot)) this.#snapshots.delete(snapshot.id);
  }
}

/** Such as `12 more finished, 3 more failed`; empty when nothing is left out. */
export function omittedText(counts: Readonly<Partial<Omitted & { unfinished: number }>>): string {
  return Object.entries(counts)
    .flatMap(([kind, count]) => (count > 0 ? [`${count.toLocaleString('en-US')} more ${kind}`] : []))
    .join(', ');
}
