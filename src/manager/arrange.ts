// Which rows fit on the screen, and where. The work depends on the room, not on the number of counters.
import { withAncestors } from '../rows/order.js';
import type { Row } from './row.js';

/** A counter without an update for this long gives way to one that is moving. */
const ACTIVE_MS = 2000;

function rankOf(row: Row, now: number): number {
  if (row.model.state !== 'running') return 2;
  return row.isStatus || now - row.activeAt < ACTIVE_MS ? 0 : 1;
}

/** The rows that fit, each with its ancestors: active first, then idle, then the rest. Ties go to the earlier. */
export function choose(candidates: Iterable<Row>, room: number, now: number): Set<Row> {
  const ranks: Row[][] = [[], [], []];
  for (const row of candidates) if (row.isListed) ranks[rankOf(row, now)]?.push(row);
  return withAncestors(ranks.flat(), room);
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
