// Infers which loop runs inside which. A loop's turn lasts from handing out one item until it hands out the next.
// A loop that starts during another's turn, from that loop's body, is shown as its child for as long as the turn lasts.
import type { CounterModel } from '../../counter/counter-model.js';
import { realClock } from '../../support/clock.js';
import type { RowOptions } from '../counter-sink.js';
import { type Callers, captureCallers, LoopSite } from './loop-site.js';

/** Where there is no stack to go by, loops that run side by side look nested, and must not be indented without end. */
const MAX_DEPTH = 8;
/** Among thousands of loops side by side, only those with the oldest and the newest turns are looked at. */
const MAX_CANDIDATES = 200;
/** Reading the stack costs more than a short loop. After this many inner loops, one that follows at once is trusted. */
const TRUST_AFTER = 50;
const AT_ONCE_MS = 1;

/** The loops that can nest in each other: those of one manager or connection, or those of one step or task. */
export class LoopGroup {
  /** The loops that are in a turn, the oldest turn first. */
  readonly inTurn: Set<LoopNode> = new Set();
  /** The loop in which an inner one has last ended, if it has had many. */
  busy: { node: LoopNode; at: number } | undefined;
}

/** Where a new loop seems to start. */
export interface Origin {
  readonly outer: LoopNode | undefined;
  readonly callers?: Callers;
  /** True when the stack was not read, to save time. */
  readonly isTrusted?: boolean;
}

/** A tracked loop's place in the tree of loops. */
export interface LoopNode {
  readonly model: CounterModel<RowOptions>;
  readonly group: LoopGroup;
  /** Its parent while it is in no other loop. */
  readonly home: CounterModel<RowOptions> | undefined;
  readonly callers: Callers | undefined;
  readonly startedAt: number;
  readonly site: LoopSite | undefined;
  turnAt: number;
  outer: LoopNode | undefined;
  inners: Set<LoopNode> | undefined;
  endedInners: number;
}

/** The last loop to take a turn, unless one has started or ended since. Its next turn need not update the tree. */
export const latest: { inTurn: LoopNode | undefined } = { inTurn: undefined };

const groups = new WeakMap<object, LoopGroup>();
let moment = 0;

/** The loop that was the latest must not run ahead, since its next turn has to be noted. */
function setLatest(node: LoopNode | undefined): void {
  latest.inTurn?.model.endRun();
  latest.inTurn = node;
}

export function groupOf(owner: object): LoopGroup {
  if (!groups.has(owner)) groups.set(owner, new LoopGroup());
  return groups.get(owner) as LoopGroup;
}

function canContain(node: LoopNode, callers: Callers | undefined): boolean {
  if (node.model.isClosed) node.group.inTurn.delete(node);
  if (!node.group.inTurn.has(node)) return false;
  if (node.site && callers) return node.site.hasInBody(callers, node.startedAt);
  let depth = 0;
  for (let loop: LoopNode | undefined = node; loop; loop = loop.outer) depth++;
  return depth < MAX_DEPTH;
}

function lastTurnBefore(time: number, group: LoopGroup, callers: Callers | undefined): LoopNode | undefined {
  const candidates = [...group.inTurn];
  candidates.splice(MAX_CANDIDATES / 2, candidates.length - MAX_CANDIDATES);
  return candidates.findLast((node) => node.turnAt <= time && canContain(node, callers));
}

function setOuter(node: LoopNode, outer: LoopNode | undefined): void {
  node.outer?.inners?.delete(node);
  node.outer = outer;
  node.model.isParentGuessed = outer !== undefined;
  if (outer) {
    outer.inners ??= new Set();
    outer.inners.add(node);
  }
}

/** A loop that began in the turn and still runs was not nested in it, and moves to an older turn, if any. */
function endTurn(outer: LoopNode): void {
  outer.group.inTurn.delete(outer);
  if (!outer.inners) return;
  for (const inner of outer.inners) {
    const { model, home } = inner;
    setOuter(inner, model.isClosed ? undefined : lastTurnBefore(inner.startedAt, inner.group, inner.callers));
    if (!model.isClosed) model.moveUnder(inner.outer?.model ?? (home?.isClosed ? undefined : home));
  }
}

export function findOrigin(group: LoopGroup): Origin {
  if (group.inTurn.size === 0) return { outer: undefined };
  const { busy } = group;
  const isBusy = busy !== undefined && realClock() - busy.at < AT_ONCE_MS;
  const outer = isBusy ? lastTurnBefore(moment, group, undefined) : undefined;
  if (outer && (outer === busy?.node || outer.site === undefined)) return { outer, isTrusted: true };
  const callers = captureCallers();
  return { outer: lastTurnBefore(moment, group, callers), callers };
}

export function startLoop(
  model: CounterModel<RowOptions>,
  group: LoopGroup,
  home: CounterModel<RowOptions> | undefined,
  { outer, callers, isTrusted }: Origin,
): LoopNode {
  const node: LoopNode = {
    model,
    group,
    home,
    callers,
    startedAt: ++moment,
    site: isTrusted || model.options.disable ? undefined : new LoopSite(),
    turnAt: 0,
    outer: undefined,
    inners: undefined,
    endedInners: 0,
  };
  setOuter(node, outer);
  setLatest(undefined);
  return node;
}

export function beginTurn(node: LoopNode): void {
  setLatest(node);
  if (node.model.options.disable) return;
  node.site?.noteRequest();
  endTurn(node);
  node.turnAt = ++moment;
  node.group.inTurn.add(node);
}

export function endLoop(node: LoopNode): void {
  const { outer, group } = node;
  endTurn(node);
  outer?.inners?.delete(node);
  if (outer && ++outer.endedInners >= TRUST_AFTER) group.busy = { node: outer, at: realClock() };
  if (group.inTurn.size > 0) node.site?.noteEnd(++moment);
  else group.busy = undefined;
  setLatest(undefined);
}
