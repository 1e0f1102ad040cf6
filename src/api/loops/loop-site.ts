// Time alone cannot tell a loop in another's body from one that runs beside it. The stack can: the body of the outer
// loop is on the inner one's stack, and that of a neighbour is not.
import { type CallSite, captureStack, type Frame, framesOf } from './call-stack.js';

/** Enough to get past our own frames and a few generators. */
const HEAD_DEPTH = 14;
const BODY_DEPTH = 200;
const MAX_PLACES = 10_000;

/** What is known of one loop in the program's source, from all its runs. */
interface Place extends Frame {
  /** When a run last ended. */
  endedAt: number;
  /** The positions in its function that have been seen to lie in its body. */
  readonly inBody: Set<number>;
}

const places = new Map<string, Place>();

function placeOf(frame: Frame): Place {
  const key = `${frame.functionKey}@${frame.position}`;
  if (places.size > MAX_PLACES) places.clear();
  if (!places.has(key)) places.set(key, { ...frame, endedAt: 0, inBody: new Set() });
  return places.get(key) as Place;
}

/** For each function on the stack, where its calls have got to. */
export type Callers = ReadonlyMap<string, readonly number[]>;

export function captureCallers(): Callers | undefined {
  const sites = captureStack(BODY_DEPTH);
  if (sites === undefined) return undefined;
  const callers = new Map<string, number[]>();
  for (const { functionKey, position } of framesOf(sites)) {
    callers.set(functionKey, [...(callers.get(functionKey) ?? []), position]);
  }
  return callers;
}

/** The head of a running loop: the code that asks for its items, and, if that is a generator, what asks that. */
export class LoopSite {
  readonly #whenMade = captureStack(HEAD_DEPTH) ?? [];
  #whenAsked: readonly CallSite[] | undefined;
  #places: readonly Place[] | undefined;

  /** Must be called from inside the iterator's `next`. Only the first call counts. */
  noteRequest(): void {
    this.#whenAsked ??= captureStack(HEAD_DEPTH) ?? [];
  }

  /**
   * A body comes after its head in the source, but so does the code that follows the loop. Only a run that has ended
   * gets there, so a position is in doubt if one has since `startedAt`.
   */
  hasInBody(callers: Callers, startedAt: number): boolean {
    return this.#heads().some((head) =>
      callers.get(head.functionKey)?.some((position) => {
        if (position > head.position && head.endedAt < startedAt) head.inBody.add(position);
        return head.inBody.has(position);
      }),
    );
  }

  noteEnd(time: number): void {
    for (const head of this.#heads()) head.endedAt = time;
  }

  /** What awaits the loop's function counts too: unless that is a generator, it cannot go on before the loop ends. */
  #heads(): readonly Place[] {
    if (this.#places) return this.#places;
    const made = framesOf(this.#whenMade);
    this.#places = framesOf(this.#whenAsked ?? [])
      .filter(
        ({ name, isAwaiting }, index, frames) => isAwaiting || (name !== 'next' && frames[index - 1]?.name === 'next'),
      )
      .map((frame) => {
        // In `for (const x of track(items))` the request is at `x`, and the head goes on to the call.
        const call = made.find(({ functionKey }) => functionKey === frame.functionKey);
        const place = placeOf(call && call.position > frame.position ? call : frame);
        // The body of `Array.from(track(items), body)` or of `forEach` runs inside the call that asks for the items.
        if (frame.isInBuiltIn && !frame.isAwaiting) place.inBody.add(frame.position);
        return place;
      });
    return this.#places;
  }
}
