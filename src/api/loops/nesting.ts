import type { CounterModel } from '../../counter/counter-model.js';
import type { RowOptions } from '../counter-sink.js';

/** Loops that merely run side by side look nested until they step, and must not be indented without end. */
const MAX_DEPTH = 8;

/** A tracked loop, as far as nesting goes. */
export interface LoopNode {
  readonly model: CounterModel<RowOptions>;
  /** Only loops that are shown in one place can nest. */
  readonly sink: object;
  readonly startedAt: number;
  steppedAt: number;
  outer: LoopNode | undefined;
  inners: Set<LoopNode> | undefined;
}

/** While this is the loop that steps, nothing can have started inside it, so a step costs one comparison. */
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

/** A inner that outlives its outer's step was not nested in it, though it may be in a step that is older still. */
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
