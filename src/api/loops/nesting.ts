import type { CounterModel } from '../../counter/counter-model.js';
import type { RowOptions } from '../counter-sink.js';

// Infers which loop runs inside which. A loop's step lasts from handing out one item until it hands out the next.
// A loop that starts during another's step is shown as its child, for as long as that step lasts.

/** Loops that run side by side look nested until their next step, and must not be indented without end. */
const MAX_DEPTH = 8;

/** A tracked loop's place in the tree of loops. */
export interface LoopNode {
  readonly model: CounterModel<RowOptions>;
  /** The manager or worker connection that shows the loop. Only loops with the same one can nest. */
  readonly sink: object;
  readonly startedAt: number;
  steppedAt: number;
  outer: LoopNode | undefined;
  inners: Set<LoopNode> | undefined;
}

/** The last loop to step, unless one has started or ended since. Its next step need not update the tree. */
export const latest: { stepped: LoopNode | undefined } = { stepped: undefined };

/** The loops that are in a step, the oldest step first. */
const stepping = new Set<LoopNode>();
let innermost: LoopNode | undefined;
let moment = 0;

function canContain(node: LoopNode, sink: object): boolean {
  if (node.model.isClosed) stepping.delete(node);
  if (node.sink !== sink || !stepping.has(node)) return false;
  let depth = 0;
  for (let model: CounterModel<RowOptions> | undefined = node.model; model; model = model.parent) depth++;
  return depth < MAX_DEPTH;
}

function lastToStepBefore(time: number, sink: object): LoopNode | undefined {
  let found: LoopNode | undefined;
  for (const node of stepping) {
    if (node.steppedAt > time) break;
    if (canContain(node, sink)) found = node;
  }
  return found;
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

/** Ends a step. A loop that began in it and still runs was not nested in it, and moves to an older step, if any. */
function releaseInners(outer: LoopNode): void {
  stepping.delete(outer);
  if (!outer.inners) return;
  for (const inner of outer.inners) {
    setOuter(inner, inner.model.isClosed ? undefined : lastToStepBefore(inner.startedAt, inner.sink));
    if (!inner.model.isClosed) inner.model.moveUnder(inner.outer?.model);
  }
}

/** The loop whose step a new loop seems to start in. */
export function currentOuter(sink: object): LoopNode | undefined {
  if (innermost === undefined || canContain(innermost, sink)) return innermost;
  return innermost.sink === sink && !innermost.model.isClosed ? undefined : lastToStepBefore(moment, sink);
}

export function startLoop(model: CounterModel<RowOptions>, sink: object, outer: LoopNode | undefined): LoopNode {
  const node: LoopNode = { model, sink, startedAt: ++moment, steppedAt: 0, outer: undefined, inners: undefined };
  setOuter(node, outer);
  latest.stepped = undefined;
  return node;
}

export function beginStep(node: LoopNode): void {
  latest.stepped = node;
  if (node.model.options.disable) return;
  releaseInners(node);
  node.steppedAt = ++moment;
  stepping.add(node);
  innermost = node;
}

export function endLoop(node: LoopNode): void {
  releaseInners(node);
  node.outer?.inners?.delete(node);
  if (innermost === node) innermost = node.outer ?? lastToStepBefore(moment, node.sink);
  latest.stepped = undefined;
}
