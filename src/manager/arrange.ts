// Which rows are shown, and in what order. The work depends on the room, not on the number of counters.
import type { Row } from './row.js';

/** A counter without an update for this long gives way to one that is moving. */
const ACTIVE_MS = 2000;

/** Children follow their parent, and siblings are in order of creation. */
export function inTreeOrder(rows: Iterable<Row>): Row[] {
  const list = [...rows];
  if (list.every((row) => row.parent === undefined)) return list.sort((a, b) => a.model.id - b.model.id);
  const paths = list.map((row) => {
    const ids: number[] = [];
    for (let step: Row | undefined = row; step; step = step.shownParent) ids.unshift(step.model.id);
    return { row, ids };
  });
  paths.sort(({ ids: a }, { ids: b }) => {
    let level = 0;
    while (level < a.length && a[level] === b[level]) level++;
    return (a[level] ?? 0) - (b[level] ?? 0);
  });
  return paths.map(({ row }) => row);
}

function rankOf(row: Row, now: number): number {
  if (row.model.state !== 'running') return 2;
  return row.isStatus || now - row.activeAt < ACTIVE_MS ? 0 : 1;
}

/** The rows that fit, each with its ancestors: active first, then idle, then the rest. Ties go to the earlier. */
export function choose(candidates: Iterable<Row>, room: number, now: number): Set<Row> {
  const ranks: Row[][] = [[], [], []];
  for (const row of candidates) if (row.isListed) ranks[rankOf(row, now)]?.push(row);
  const chosen = new Set<Row>();
  for (const rank of ranks) {
    for (const row of rank) {
      const missing: Row[] = [];
      for (let step: Row | undefined = row; step && !chosen.has(step); step = step.shownParent) missing.unshift(step);
      for (const step of missing) if (chosen.size < room) chosen.add(step);
      if (chosen.size >= room) return chosen;
    }
  }
  return chosen;
}

/** Rows with a `position` take their places, and the others fill what is free. A gap is undefined. */
export function place(ordered: readonly Row[], room: number): (Row | undefined)[] {
  if (ordered.every((row) => row.slot === undefined)) return [...ordered];
  const places: (Row | undefined)[] = [];
  const fits = (row: Row): boolean => row.slot !== undefined && row.slot < room;
  for (const row of ordered) if (fits(row)) places[row.slot as number] = row;
  const flowing = ordered.filter((row) => row.slot === undefined);
  const beyond = ordered.filter((row) => row.slot !== undefined && !fits(row));
  for (const row of [...flowing, ...beyond.sort((a, b) => (a.slot as number) - (b.slot as number))]) {
    const parent = row.shownParent;
    let index = parent ? places.indexOf(parent) + 1 : 0;
    while (places[index % room] !== undefined) index++;
    places[index % room] = row;
  }
  return Array.from(places);
}
