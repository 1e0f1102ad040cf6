/** A row, as far as its place in the tree goes. */
export interface Placed<Self> {
  readonly id: number;
  /** Orders the rows of several programs, whichever of them draws. */
  readonly rank?: number | undefined;
  /** The nearest ancestor that is shown. */
  readonly shownParent: Self | undefined;
}

/** Adds the rows to a set, each after those of its ancestors that are not there yet, until it has `room` of them. */
export function withAncestors<Row extends Placed<Row>>(rows: Iterable<Row>, room: number = Infinity): Set<Row> {
  const chosen = new Set<Row>();
  for (const row of rows) {
    const missing: Row[] = [];
    for (let step: Row | undefined = row; step && !chosen.has(step); step = step.shownParent) missing.push(step);
    for (const step of missing.reverse()) if (chosen.size < room) chosen.add(step);
    if (chosen.size >= room) break;
  }
  return chosen;
}

/** Each row with its depth. Children follow their parent, and siblings are in order of creation. */
export function inTreeOrder<Row extends Placed<Row>>(rows: Iterable<Row>): Map<Row, number> {
  const wanted = new Set(rows);
  const children = new Map<Row | undefined, Row[]>();
  // Newest first, since the stack below turns the order round.
  for (const row of [...withAncestors(wanted)].sort((a, b) => (b.rank ?? 0) - (a.rank ?? 0) || b.id - a.id)) {
    const parent = row.shownParent;
    if (!children.get(parent)?.push(row)) children.set(parent, [row]);
  }
  const depths = new Map<Row, number>();
  const stack = (children.get(undefined) ?? []).map((row) => ({ row, depth: 0 }));
  for (let next = stack.pop(); next; next = stack.pop()) {
    if (wanted.has(next.row)) depths.set(next.row, next.depth);
    for (const row of children.get(next.row) ?? []) stack.push({ row, depth: next.depth + 1 });
  }
  return depths;
}
