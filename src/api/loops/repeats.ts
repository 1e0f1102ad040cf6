// Reading the stack costs ten times as much as a short loop, so an inner loop that runs over and over stops doing it.
import { realClock } from '../../support/clock.js';
import type { LoopSite } from './loop-site.js';

const TRUST_AFTER = 50;
const AT_ONCE_MS = 1;

/** The runs of an inner loop that the stack has confirmed since the program last awaited. */
export interface Repeat {
  runs: number;
  endedAt: number;
  site: LoopSite | undefined;
}

/** By the site of the outer loop, and then by the label of the inner one. */
let repeats: WeakMap<LoopSite, Map<string | undefined, Repeat>> | undefined;

export function noteRun(outer: LoopSite, label: string | undefined, site: LoopSite | undefined): Repeat {
  if (repeats === undefined) {
    repeats = new WeakMap();
    // Fake timers replace `queueMicrotask`.
    void Promise.resolve().then(() => {
      repeats = undefined;
    });
  }
  const byLabel = repeats.get(outer) ?? new Map<string | undefined, Repeat>();
  // Labels that never come again must not pile up.
  if (byLabel.size > TRUST_AFTER) byLabel.clear();
  const repeat = { runs: (byLabel.get(label)?.runs ?? 0) + 1, endedAt: Number.NEGATIVE_INFINITY, site };
  repeats.set(outer, byLabel.set(label, repeat));
  return repeat;
}

/** What a loop with this label repeats, if it starts at once after the last of many. */
export function repeatIn(outer: LoopSite, label: string | undefined): Repeat | undefined {
  const repeat = repeats?.get(outer)?.get(label);
  return repeat && repeat.runs >= TRUST_AFTER && realClock() - repeat.endedAt < AT_ONCE_MS ? repeat : undefined;
}
