import { realClock } from '../support/clock.js';
import { setRealTimer } from '../support/real-timer.js';
import type { OutputStream } from '../support/safe-write.js';
import { deviceOf } from '../terminal/descriptors.js';
import { listenForEndingSignals } from '../terminal/signal-listener.js';
import { Stage } from './stage.js';

/** A manager with work in hand. It may come from another copy of the package. */
export interface Member {
  readonly handlesSignals?: boolean;
  /** Returns the time until it wants the next tick. */
  tick(): number;
  /** The process is ending. `isAbrupt` says that it is by a signal or with an error status. */
  end(isAbrupt: boolean): void;
}

const MAX_TICK_MS = 1000;
/** While there are updates, a tick is never further off than this. */
const BUSY_TICK_MS = 100;

/** What there is once in a process: the stages, one timer, and the hooks that run at its end. */
export class House {
  /** True once the exit hooks have run, after which nothing could take pinned rows away. */
  isEnding = false;
  readonly #terminals = new Map<number, Stage>();
  readonly #streams = new WeakMap<OutputStream, Stage>();
  readonly #members = new Set<Member>();
  #cancelTimer: (() => void) | undefined;
  #dueAt = 0;
  #isListening = false;

  stageFor(stream: OutputStream): Stage {
    let stage = this.#streams.get(stream);
    if (stage) return stage;
    const device = deviceOf(stream);
    stage =
      (device === undefined ? undefined : this.#terminals.get(device)) ??
      new Stage(device, () => this.noticeUpdate(realClock()));
    this.#streams.set(stream, stage);
    if (device !== undefined) this.#terminals.set(device, stage);
    return stage;
  }

  join(member: Member): void {
    if (this.#members.size === 0) process.on('exit', this.#end);
    this.#members.add(member);
    if (this.#cancelTimer === undefined) this.#schedule(1);
    if (!member.handlesSignals || this.#isListening) return;
    this.#isListening = true;
    listenForEndingSignals(() => this.#end(null));
  }

  /** The timer is left to run out, so that counters that follow one another do not each set one. */
  leave(member: Member): void {
    if (this.#members.delete(member) && this.#members.size === 0) process.removeListener('exit', this.#end);
  }

  /** Called on updates, with the real clock's time. */
  noticeUpdate(now: number): void {
    if (this.#cancelTimer === undefined || this.#dueAt - now > BUSY_TICK_MS + 1) this.#schedule(BUSY_TICK_MS);
  }

  /** The first release calls this. */
  expectBlock(): void {}

  #schedule(delayMs: number): void {
    this.#cancelTimer?.();
    this.#dueAt = realClock() + delayMs;
    this.#cancelTimer = setRealTimer(this.#tick, Math.max(1, Math.ceil(delayMs)));
  }

  readonly #tick = (): void => {
    let delayMs = MAX_TICK_MS;
    for (const member of this.#members) delayMs = Math.min(delayMs, member.tick());
    if (this.#members.size > 0) this.#schedule(delayMs);
    else this.#cancelTimer = undefined;
  };

  /** With a signal there is no code. */
  readonly #end = (code: number | null | undefined): void => {
    this.isEnding = true;
    for (const member of this.#members) member.end(code !== 0);
  };
}

const KEY = Symbol.for('footlights.house.v1');

/** Copies of the package share the first one's house, so the shapes of `Member` and `Tenant` are versioned by the key. */
export function getHouse(): House {
  const holder = globalThis as { [KEY]?: House };
  if (holder[KEY] === undefined) Object.defineProperty(holder, KEY, { value: new House() });
  return holder[KEY] as House;
}
