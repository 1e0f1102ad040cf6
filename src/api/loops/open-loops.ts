// The stack names a function, and not one call of it. So it tells which loop's body is running only while no other
// call of that function could be at the same spot. In any doubt, the answer is none.
import type { Frame } from './call-stack.js';
import type { LoopSite, Place } from './loop-site.js';

export interface OpenLoop<Self> {
  readonly model: { readonly isClosed: boolean };
  readonly site: LoopSite | undefined;
  /** The stack when it started, if that was read. */
  readonly stack: readonly Frame[];
  readonly startedAt: number;
  readonly outer: Self | undefined;
}

export interface Around<Loop> {
  readonly outer: Loop | undefined;
  /** True when it is in the body of some loop, even if not known which. */
  readonly isInner?: boolean;
}

/** False when `frame` may be of another call, which has ended its own run of the loop and gone on past it. */
function isOwnCall<Loop extends OpenLoop<Loop>>(
  frame: Frame,
  loop: Loop,
  place: Place,
  outer: Loop | undefined,
): boolean {
  if (frame.isModule || (outer !== undefined && loop.outer === outer)) return true;
  // A call that has never awaited has done all that it has done since the loop started.
  return frame.caller !== undefined && place.endedAt < loop.startedAt;
}

/** The loops that have handed out an item and not ended, among those that can nest in each other. */
export class OpenLoops<Loop extends OpenLoop<Loop>> {
  readonly #all = new Set<Loop>();
  /** Sorting a loop by its place takes time, which most never need. */
  readonly #unsorted = new Set<Loop>();
  readonly #byPlace = new Map<Place, Set<Loop>>();

  get size(): number {
    return this.#all.size;
  }

  add(loop: Loop): void {
    if (this.#all.has(loop)) return;
    this.#all.add(loop);
    this.#unsorted.add(loop);
  }

  delete(loop: Loop): void {
    if (!this.#all.delete(loop) || this.#unsorted.delete(loop)) return;
    for (const place of loop.site?.heads.keys() ?? []) {
      const loops = this.#byPlace.get(place);
      if (loops?.delete(loop) && loops.size === 0) this.#byPlace.delete(place);
    }
  }

  /** The loop whose body is nearest to the top of `stack`. */
  around(stack: readonly Frame[]): Around<Loop> {
    this.#sort();
    for (const frame of stack) {
      const places = [...this.#byPlace.keys()].filter((place) => place.mayHold(frame) && this.#mayRun(place, frame));
      if (places.length > 0) return this.#innermost(places, frame, stack);
    }
    return { outer: undefined };
  }

  #sort(): void {
    for (const loop of this.#unsorted) {
      for (const place of loop.site?.heads.keys() ?? []) {
        this.#byPlace.set(place, (this.#byPlace.get(place) ?? new Set<Loop>()).add(loop));
      }
    }
    this.#unsorted.clear();
  }

  /** False when no loop at `place` can be the frame's own: they were given up, or their calls came from elsewhere. */
  #mayRun(place: Place, { caller }: Frame): boolean {
    for (const loop of this.#byPlace.get(place) ?? []) {
      const own = loop.site?.heads.get(place)?.caller;
      if (loop.model.isClosed) this.delete(loop);
      else if (!caller || (own?.functionKey === caller.functionKey && own.position === caller.position)) return true;
    }
    return false;
  }

  /** Goes through the loops of one function, from the outermost in. */
  #innermost(places: Place[], frame: Frame, stack: readonly Frame[]): Around<Loop> {
    let outer: Loop | undefined;
    let hasRivals = false;
    let mayBePast = false;
    let isInner = false;
    for (const place of places.sort((a, b) => a.position - b.position)) {
      const loop = this.#onlyRun(place, stack);
      hasRivals ||= loop === undefined;
      const isReached = place.endedAt === 0 || (loop !== undefined && isOwnCall(frame, loop, place, outer));
      if (isReached && !mayBePast) place.inBody.add(frame.position);
      const isInBody = place.inBody.has(frame.position);
      // A call that is past one loop has passed those inside it too, perhaps without a run.
      mayBePast ||= !isInBody;
      isInner ||= isInBody;
      outer = isInBody && !hasRivals ? loop : undefined;
    }
    return { outer, isInner };
  }

  /** Several runs are no rivals if each is inside the one before, as in recursion, and the stack reaches the last. */
  #onlyRun(place: Place, stack: readonly Frame[]): Loop | undefined {
    const loops = this.#byPlace.get(place);
    if (loops === undefined || loops.size > stack.length) return undefined;
    const last = [...loops].at(-1) as Loop;
    if (loops.size === 1) return last;
    let nested = 0;
    for (let loop: Loop | undefined = last; loop; loop = loop.outer) if (loops.has(loop)) nested++;
    const depthIn = (frames: readonly Frame[]): number => frames.filter((frame) => place.mayHold(frame)).length;
    return nested === loops.size && depthIn(stack) > depthIn(last.stack) ? last : undefined;
  }
}
