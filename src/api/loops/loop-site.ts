// Time alone cannot tell a loop in another's body from one that runs beside it. The stack can: the body of the outer
// loop is on the inner one's stack, and that of a neighbour is not.
import { type CallSite, captureStack, endOfLine, type Frame, fingerprintOf, framesOf } from './call-stack.js';

/** Enough to get past our own frames and a few generators. */
const HEAD_DEPTH = 14;
const MAX_PLACES = 10_000;

/** What is known of the head of one loop in the program's source, from all its runs. */
export class Place {
  readonly position: number;
  /** The positions in its function that have been seen to lie in its body. */
  readonly inBody: Set<number> = new Set();
  /** When a run last ended, or 0. From then on, a call of the function may be in the code that follows the loop. */
  endedAt = 0;
  readonly #end: number;
  readonly #name: string | null;
  readonly #functionKey: string;

  constructor({ name, functionKey, isAwaiting }: Frame, position: number) {
    this.#name = name;
    this.#functionKey = functionKey;
    this.position = position;
    // A frame that awaits is at its `await`, which comes before the call that it awaits.
    this.#end = isAwaiting ? endOfLine(position) : position;
  }

  /** A body comes after its head in the source. So does the code that follows the loop. */
  mayHold(frame: Frame): boolean {
    if (frame.name !== this.#name || frame.functionKey !== this.#functionKey) return false;
    return frame.position > (frame.isAwaiting ? this.position : this.#end) || this.inBody.has(frame.position);
  }
}

const places = new Map<string, Place>();
let last: { site: LoopSite; fingerprint: readonly unknown[] } | undefined;

function placeOf(frame: Frame, position: number): Place {
  const key = `${frame.functionKey}@${position}`;
  if (places.size > MAX_PLACES) places.clear();
  if (!places.has(key)) places.set(key, new Place(frame, position));
  return places.get(key) as Place;
}

/** The head of a running loop: the code that asks for its items, and, if that is a generator, what asks that. */
export class LoopSite {
  readonly #whenMade: readonly CallSite[];
  #whenAsked: readonly CallSite[] | undefined;
  #isAsync = false;
  #heads: ReadonlyMap<Place, Frame> | undefined;

  private constructor(whenMade: readonly CallSite[]) {
    this.#whenMade = whenMade;
  }

  /** A loop that is run again has the same site, which saves reading the stack a second time. */
  static of(stack: readonly CallSite[] | undefined = captureStack(HEAD_DEPTH)): LoopSite {
    const whenMade = stack?.slice(0, HEAD_DEPTH) ?? [];
    const fingerprint = fingerprintOf(whenMade);
    if (
      last?.fingerprint.length !== fingerprint.length ||
      last.fingerprint.some((part, index) => part !== fingerprint[index])
    ) {
      last = { site: new LoopSite(whenMade), fingerprint };
    }
    return last.site;
  }

  /** Must be called from inside the iterator's `next`. Only the first call counts. */
  noteRequest(isAsync = false): void {
    this.#isAsync ||= isAsync;
    this.#whenAsked ??= captureStack(HEAD_DEPTH) ?? [];
  }

  noteEnd(time: number): void {
    for (const place of this.heads.keys()) place.endedAt = time;
  }

  get heads(): ReadonlyMap<Place, Frame> {
    if (this.#heads) return this.#heads;
    const heads = new Map<Place, Frame>();
    if (this.#whenAsked === undefined) return heads;
    const made = framesOf(this.#whenMade);
    for (const frame of this.#askers()) {
      // In `for (const x of track(items))` the request is at `x`, and the head goes on to the call.
      const call = made.find((other) => other.name === frame.name && other.functionKey === frame.functionKey);
      const position = Math.max(frame.position, call?.position ?? 0);
      const place = placeOf(frame, position);
      // The body of `Array.from(track(items), body)` or of `forEach` runs inside the call that asks for the items.
      if (frame.isInBuiltIn && !frame.isAwaiting) place.inBody.add(frame.position);
      if (!heads.has(place)) heads.set(place, frame);
    }
    this.#heads = heads;
    return heads;
  }

  /** A `for await` may be in a generator that has awaited, and what asks that is then among the frames that await. */
  #askers(): Frame[] {
    const frames = framesOf(this.#whenAsked ?? []);
    const first = frames.findIndex(({ name }) => name === 'next');
    return frames
      .slice(first + 1)
      .filter((frame) => (frame.isAwaiting ? this.#isAsync && frame.position > 0 : frame.isAsking));
  }
}
