import { realClock } from '../support/clock.js';
import type { OutputStream } from '../support/safe-write.js';
import { deviceOf } from '../terminal/process-stat.js';
import { SignalTrap } from '../terminal/signal-trap.js';
import { Stage } from './stage.js';

/** A manager with work in hand. It may come from another copy of the package. */
export interface Member {
  /** True when it has rows that a signal should not lose. */
  readonly wantsSignals: boolean;
  /** Returns the time until it wants the next tick. */
  tick(): number;
  /** The process is ending. `isAbrupt` says that it is by a signal or with an error status. */
  end(isAbrupt: boolean): void;
}

const MAX_TICK_MS = 1000;
/** While there are updates, a tick is never further off than this... */
const BUSY_TICK_MS = 100;
/** ...so that when it is this late, the event loop is known to be blocked, and signals with it. */
const LATE_MS = 100;
/** After a block, the loop must prove itself for this many ticks. */
const TICKS_TO_TRUST = 2;

/** What there is once in a process: the stages, one timer, and the hooks that run at its end. */
export class House {
  /** True once the exit hooks have run, after which nothing could take pinned rows away. */
  isEnding = false;
  readonly #terminals = new Map<number, Stage>();
  readonly #streams = new WeakMap<OutputStream, Stage>();
  readonly #members = new Set<Member>();
  readonly #trap = new SignalTrap((code) => this.#end(code));
  #timer: NodeJS.Timeout | undefined;
  #dueAt = 0;
  #doubt = 0;

  stageFor(stream: OutputStream): Stage {
    let stage = this.#streams.get(stream);
    if (stage) return stage;
    const device = deviceOf(stream);
    stage =
      (device === undefined ? undefined : this.#terminals.get(device)) ??
      new Stage(device, () => this.#hurry(realClock()));
    this.#streams.set(stream, stage);
    if (device !== undefined) {
      this.#terminals.set(device, stage);
      this.#trap.guards.add(stage.guard);
    }
    return stage;
  }

  join(member: Member): void {
    if (this.#members.size === 0) process.on('exit', this.#end);
    this.#members.add(member);
    if (this.#timer === undefined) this.#schedule(1);
  }

  /** The timer is left to run out, so that counters that follow one another do not each set one. */
  leave(member: Member): void {
    if (!this.#members.delete(member) || this.#members.size > 0) return;
    process.removeListener('exit', this.#end);
    this.#trap.disarm();
  }

  /** Called on updates, with the real clock's time. */
  noticeUpdate(now: number): void {
    if (now - this.#dueAt > LATE_MS) this.expectBlock();
    else this.#hurry(now);
  }

  /** Lets signals act at once, until ticks come on time again. */
  expectBlock(): void {
    this.#doubt = TICKS_TO_TRUST;
    this.#trap.disarm();
  }

  #hurry(now: number): void {
    if (this.#dueAt - now > BUSY_TICK_MS + 1) this.#schedule(BUSY_TICK_MS);
  }

  #schedule(delayMs: number): void {
    clearTimeout(this.#timer);
    this.#dueAt = realClock() + delayMs;
    this.#timer = setTimeout(this.#tick, Math.max(1, Math.ceil(delayMs)));
    this.#timer.unref?.();
  }

  readonly #tick = (): void => {
    if (realClock() - this.#dueAt > LATE_MS) this.#doubt = TICKS_TO_TRUST;
    else if (this.#doubt > 0) this.#doubt--;
    let delayMs = MAX_TICK_MS;
    let wantsSignals = false;
    for (const member of this.#members) {
      delayMs = Math.min(delayMs, member.tick());
      wantsSignals ||= member.wantsSignals;
    }
    // A late tick does not disarm: a signal that waited is handled in this very turn of the loop.
    if (wantsSignals && (this.#doubt === 0 || this.#trap.isArmed)) this.#trap.arm();
    else this.#trap.disarm();
    if (this.#members.size > 0) this.#schedule(this.#doubt > 0 ? Math.min(delayMs, BUSY_TICK_MS) : delayMs);
    else this.#timer = undefined;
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
