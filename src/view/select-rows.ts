import { type CounterTree, hasFailed, isOpen, omittedText, type TreeRow } from './counter-tree.js';

export interface Selection {
  readonly rows: readonly TreeRow[];
  /** Counts the rows that are left out. */
  readonly footer: string;
}

/** Failures and what runs take turns, so that neither crowds out the other. A row's ancestors come before it. */
function byImportance(rows: readonly TreeRow[]): TreeRow[] {
  const parents = new Map<TreeRow, TreeRow | undefined>();
  const path: TreeRow[] = [];
  for (const row of rows) {
    parents.set(row, path[row.depth - 1]);
    path[row.depth] = row;
  }
  const ordered = new Set<TreeRow>();
  const add = (wanted: TreeRow | undefined): void => {
    const chain: TreeRow[] = [];
    for (let row = wanted; row && !ordered.has(row); row = parents.get(row)) chain.unshift(row);
    for (const row of chain) ordered.add(row);
  };
  const failed = rows.filter(({ snapshot }) => hasFailed(snapshot));
  const running = rows.filter(({ snapshot }) => snapshot.state === 'running').sort((a, b) => a.depth - b.depth);
  for (let index = 0; index < Math.max(failed.length, running.length); index++) {
    add(failed[index]);
    add(running[index]);
  }
  for (const row of rows.toReversed().sort((a, b) => a.depth - b.depth)) add(row);
  return [...ordered];
}

/** Returns what chooses the rows for a view that has room for only so many. */
export function selectRows(tree: CounterTree): (room: number) => Selection {
  const rows = tree.rows();
  const ranked = byImportance(rows);
  return (room) => {
    const shown = new Set(ranked.slice(0, room));
    const omitted = { unfinished: 0, ...tree.omitted };
    for (const { snapshot } of ranked.slice(room)) {
      omitted[isOpen(snapshot) ? 'unfinished' : hasFailed(snapshot) ? 'failed' : 'finished']++;
    }
    return { rows: rows.filter((row) => shown.has(row)), footer: omittedText(omitted) };
  };
}
