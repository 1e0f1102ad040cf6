import type { Snapshot } from '../counter/snapshot.js';
import { inTreeOrder, type Placed, withAncestors } from './order.js';
import { hasFailed, isOpen, outcomeOf, staysByItself } from './outcome.js';

export interface TreeRow {
  readonly snapshot: Snapshot;
  readonly depth: number;
}

/** The rows that a view has no room for. */
export interface Omitted {
  unfinished: number;
  finished: number;
  failed: number;
}

export interface Selection {
  readonly rows: readonly TreeRow[];
  readonly omitted: Omitted;
}

interface Node extends Placed<Node> {
  readonly snapshot: Snapshot;
  shownParent: Node | undefined;
}

/** A snapshot that no manager has judged, or one of version 0.2.0, has no `isKept`. */
function isShown(snapshot: Snapshot): boolean {
  const hasLasted = !(snapshot.elapsedMs < snapshot.delayMs);
  if (isOpen(snapshot)) return hasLasted;
  const stays = staysByItself(snapshot, snapshot.leave, snapshot.parentId === null);
  return snapshot.isKept ?? (stays && (hasLasted || hasFailed(snapshot)));
}

const kindOf = (snapshot: Snapshot): keyof Omitted =>
  isOpen(snapshot) ? 'unfinished' : hasFailed(snapshot) ? 'failed' : 'finished';

/** Where not all rows can stay, a failure goes before a warning or a cancellation, and that before a success. */
function troubleOf(snapshot: Snapshot): number {
  if (hasFailed(snapshot)) return 2;
  return Number(snapshot.isCancelled === true || outcomeOf(snapshot) === 'warned');
}

/** The rows of a subscription, which tells of each closed counter only once. */
export class SnapshotTree {
  readonly #maxClosed: number;
  readonly #snapshots = new Map<number, Snapshot>();
  readonly #dropped: Omitted = { unfinished: 0, finished: 0, failed: 0 };
  /** The closed counters of the last update. A sender may repeat them. */
  #lastClosed = new Set<number>();

  /** Past `maxClosed` closed rows, the oldest are only counted, failures last. */
  constructor(maxClosed: number) {
    this.#maxClosed = maxClosed;
  }

  /** All that it holds: the rows, and the counters that only link them. */
  get snapshots(): Snapshot[] {
    return [...this.#snapshots.values()];
  }

  get hasOpenCounters(): boolean {
    return this.snapshots.some(isOpen);
  }

  get omitted(): Omitted {
    return { ...this.#dropped };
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

  rows(): TreeRow[] {
    return Array.from(inTreeOrder(this.#shownNodes()), ([{ snapshot }, depth]) => ({ snapshot, depth }));
  }

  /** For a view with room for only so many. Failures and what runs take turns, so that neither crowds out the other. */
  select(room: number): Selection {
    const depths = inTreeOrder(this.#shownNodes());
    const byDepth = (nodes: Node[]): Node[] => nodes.sort((a, b) => Number(depths.get(a)) - Number(depths.get(b)));
    const all = [...depths.keys()];
    const failed = all.filter(({ snapshot }) => hasFailed(snapshot));
    const running = byDepth(all.filter(({ snapshot }) => snapshot.state === 'running'));
    const inTurns = all.flatMap((_, index) => [failed[index], running[index]]).filter((node) => node !== undefined);
    const troubled = all.filter(({ snapshot }) => troubleOf(snapshot) > 0);
    const chosen = withAncestors([...inTurns, ...troubled, ...byDepth(all.toReversed())], room);
    const { omitted } = this;
    const rows: TreeRow[] = [];
    for (const [node, depth] of depths) {
      if (chosen.has(node)) rows.push({ snapshot: node.snapshot, depth });
      else {
        omitted[kindOf(node.snapshot)]++;
        omitted.failed += node.snapshot.moreFailures ?? 0;
      }
    }
    return { rows, omitted };
  }

  /** Every counter, linked to its parent. A parent is always the older, so links from elsewhere can form no ring. */
  #nodes(): Node[] {
    const nodes = new Map<number | null, Node>();
    for (const snapshot of this.snapshots.sort((a, b) => a.id - b.id)) {
      nodes.set(snapshot.id, { id: snapshot.id, snapshot, shownParent: nodes.get(snapshot.parentId) });
    }
    return [...nodes.values()];
  }

  /** A row that waits out its delay holds back those beneath it, unless one of them has ended and stays. */
  #shownNodes(): Set<Node> {
    const nodes = this.#nodes();
    const holding = withAncestors(nodes.filter(({ snapshot }) => !isOpen(snapshot) && isShown(snapshot)));
    const shown = new Set<Node>();
    for (const node of nodes) {
      const { snapshot, shownParent: parent } = node;
      const isParentHidden = parent !== undefined && !shown.has(parent);
      if (isParentHidden && isOpen(parent.snapshot)) continue;
      if (isParentHidden) node.shownParent = parent.shownParent;
      if (holding.has(node) ? snapshot.isKept !== false : isShown(snapshot)) shown.add(node);
    }
    return shown;
  }

  #prune(): void {
    const nodes = this.#nodes();
    const staying = nodes.filter(({ snapshot }) => !isOpen(snapshot) && isShown(snapshot));
    staying.sort((a, b) => troubleOf(a.snapshot) - troubleOf(b.snapshot));
    const surplus = staying.splice(0, Math.max(0, staying.length - this.#maxClosed));
    const kept = withAncestors([...nodes.filter(({ snapshot }) => isOpen(snapshot)), ...staying]);
    for (const node of surplus) if (!kept.has(node)) this.#dropped[kindOf(node.snapshot)]++;
    for (const node of nodes) {
      if (kept.has(node)) continue;
      this.#snapshots.delete(node.id);
      this.#dropped.failed += node.snapshot.moreFailures ?? 0;
    }
  }
}

/** Such as `12 more finished, 3 more failed`; empty when nothing is left out. */
export function omittedText(counts: Omitted): string {
  return Object.entries(counts)
    .flatMap(([kind, count]) => (count > 0 ? [`${count.toLocaleString('en-US')} more ${kind}`] : []))
    .join(', ');
}
