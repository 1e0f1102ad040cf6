import type { Snapshot } from '../counter/snapshot.js';
import { isOpen } from '../rows/outcome.js';
import { realClock } from '../support/clock.js';
import type { Listener, Unsubscribe } from '../view/subscribable.js';
import { type Broadcast, Kernel } from './kernel.js';
import { Output } from './output.js';

const INTERVAL_MS = 100;
/** The kernel queues what it cannot send, so this many outputs are drawn at a time, the stalest first. */
const MAX_DRAWS = 5;
/** A change may be the last before the program blocks, so this many a second are shown at once. */
const EARLY_DRAWS = 10;

/**
 * Shows a manager's counters in the cells that opened them. The kernel does not tell which cell runs, so each top-level
 * counter gets an output of its own, unless it opens beside another in one synchronous run.
 */
export class Notebook {
  readonly #kernel: Kernel;
  readonly #flush: () => void;
  /** By the counter's ID, until its end has been drawn. */
  readonly #outputs = new Map<number, Output>();
  #outputOfThisRun: Output | undefined;
  #isRunWatched = false;
  #hasEndedOutput = false;
  #earlyDraws = 0;
  #secondEndsAt = 0;

  constructor(broadcast: Broadcast, manager: { subscribe(listener: Listener, intervalMs: number): Unsubscribe }) {
    this.#kernel = new Kernel(broadcast);
    this.#flush = manager.subscribe(this.#update, INTERVAL_MS).flush;
  }

  /** Must come before a subscriber can hear of the counter. */
  add(id: number, parentId: number | undefined): void {
    let output = parentId === undefined ? undefined : this.#outputs.get(parentId);
    if (output === undefined) {
      if (!this.#outputOfThisRun?.openIds.size) this.#outputOfThisRun = new Output(this.#kernel);
      output = this.#outputOfThisRun;
    }
    output.openIds.add(id);
    this.#outputs.set(id, output);
  }

  /** A counter has opened or closed, or has changed by more than its count. */
  changed(id: number, isClosed: boolean): void {
    const output = this.#outputs.get(id);
    if (output === undefined) return;
    if (isClosed) output.openIds.delete(id);
    this.#hasEndedOutput ||= output.openIds.size === 0;
    if (isDue(output) || this.#mayDrawEarly()) this.#flush();
    if (this.#isRunWatched) return;
    this.#isRunWatched = true;
    void Promise.resolve().then(this.#endRun);
  }

  #mayDrawEarly(): boolean {
    const now = realClock();
    if (now >= this.#secondEndsAt) {
      this.#secondEndsAt = now + 1000;
      this.#earlyDraws = 0;
    }
    return this.#earlyDraws++ < EARLY_DRAWS;
  }

  /** The cell may end here, even with counters still open. */
  readonly #endRun = (): void => {
    const hasOpened = this.#outputOfThisRun !== undefined;
    this.#isRunWatched = false;
    this.#outputOfThisRun = undefined;
    if (hasOpened) this.#flush();
    if (this.#hasEndedOutput) this.#kernel.drain();
    this.#hasEndedOutput = false;
  };

  readonly #update = (counters: readonly Snapshot[]): void => {
    const groups = new Map<Output, Snapshot[]>();
    for (const snapshot of counters) {
      const output = this.#outputs.get(snapshot.id);
      if (output === undefined) continue;
      if (!groups.get(output)?.push(snapshot)) groups.set(output, [snapshot]);
      if (isOpen(snapshot)) continue;
      // The subscription may be due as a counter closes, and then tells of it before `changed` does.
      output.openIds.delete(snapshot.id);
      this.#outputs.delete(snapshot.id);
    }
    for (const [output, group] of groups) output.update(group);
    const now = realClock();
    const outputs = [...groups.keys()];
    const others = outputs.filter((output) => !isDue(output)).sort((a, b) => a.drawnAt - b.drawnAt);
    for (const output of [...outputs.filter(isDue), ...others.slice(0, MAX_DRAWS)]) output.draw(now);
  };
}

/** The first state gives an output its place in the cell, and the last is what the notebook keeps. */
const isDue = ({ drawnAt, openIds }: Output): boolean => drawnAt < 0 || openIds.size === 0;
