// Infers which loop runs inside which. A loop's turn lasts from handing out one item until it hands out the next.
// A loop that starts during another's turn, from that loop's body, is shown as its child for as long as the turn lasts.
import type { CounterModel } from '../../counter/counter-model.js';
import { realClock } from '../../support/clock.js';
import type { RowOptions } from '../counter-sink.js';
import { type CallSite, captureStack, type Frame, framesOf } from './call-stack.js';
import { LoopSite } from './loop-site.js';
import { type Around, OpenLoops } from './open-loops.js';
import { noteRun, type Repeat, repeatIn } from './repeats.js';

const BODY_DEPTH = 200;
const UNREAD: readonly Frame[] = [];

/** The loops that can nest in each other: those of one manager or connection, or those of one step or task. */
export class LoopGroup extends OpenLoops<LoopNode> {
  /** The loop whose body has run last. */
  current: LoopNode | undefined;
}

/** Where a new loop starts, and how that is known: from the stack, or because it repeats an inner loop. */
export interface Origin extends Around<LoopNode> {
  readonly label?: string | undefined;
  readonly sites?: readonly CallSite[];
  readonly stack?: readonly Frame[];
  readonly repeat?: Repeat;
}

/** A tracked loop's place in the tree of loops. */
export interface LoopNode {
  readonly model: CounterModel<RowOptions>;
  readonly group: LoopGroup;
  /** Its parent while it is in no other loop. */
  readonly home: CounterModel<RowOptions> | undefined;
  readonly stack: readonly Frame[];
  readonly startedAt: number;
  readonly site: LoopSite | undefined;
  readonly repeat: Repeat | undefined;
  outer: LoopNode | undefined;
  inners: Set<LoopNode> | undefined;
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

function setOuter(node: LoopNode, outer: LoopNode | undefined): void {
  node.outer?.inners?.delete(node);
  node.outer = outer;
  node.model.isParentGuessed = outer !== undefined;
  if (outer) {
    outer.inners ??= new Set();
    outer.inners.add(node);
  }
}

/** A loop that began in the turn and still runs was not nested in it, and moves up a level. */
function endTurn(outer: LoopNode): void {
  if (!outer.inners) return;
  for (const inner of outer.inners) {
    const { model, home } = inner;
    setOuter(inner, model.isClosed || outer.outer?.model.isClosed ? undefined : outer.outer);
    if (!model.isClosed) model.moveUnder(inner.outer?.model ?? (home?.isClosed ? undefined : home));
  }
}

/** True when every open loop is this one or one around it. */
function runsAlone(node: LoopNode): boolean {
  let depth = 0;
  for (let loop: LoopNode | undefined = node; loop; loop = loop.outer) depth++;
  return depth === node.group.size && !node.model.isClosed;
}

export function findOrigin(group: LoopGroup, label: string | undefined): Origin {
  if (group.size === 0) return { outer: undefined };
  const { current } = group;
  const repeat = current?.site && runsAlone(current) && repeatIn(current.site, label);
  if (repeat) return { outer: current, repeat };
  const sites = captureStack(BODY_DEPTH) ?? [];
  const stack = framesOf(sites);
  return { ...group.around(stack), label, sites, stack };
}

export function startLoop(
  model: CounterModel<RowOptions>,
  group: LoopGroup,
  home: CounterModel<RowOptions> | undefined,
  { outer, label, sites, stack = UNREAD, repeat }: Origin,
): LoopNode {
  const site = model.options.disable ? undefined : (repeat?.site ?? LoopSite.of(sites));
  const node: LoopNode = {
    model,
    group,
    home,
    stack,
    startedAt: ++moment,
    site,
    repeat: repeat ?? (outer?.site && noteRun(outer.site, label, site)),
    outer: undefined,
    inners: undefined,
  };
  setOuter(node, outer);
  setLatest(undefined);
  return node;
}

export function beginTurn(node: LoopNode): void {
  setLatest(node);
  if (node.site === undefined) return;
  node.site.noteRequest();
  endTurn(node);
  node.group.add(node);
  node.group.current = node;
}

export function endLoop(node: LoopNode): void {
  const { outer, group, repeat } = node;
  endTurn(node);
  outer?.inners?.delete(node);
  node.site?.noteEnd(++moment);
  group.delete(node);
  if (group.current === node) group.current = outer;
  if (repeat) repeat.endedAt = realClock();
  setLatest(undefined);
}
