import type { MessagePort } from 'node:worker_threads';
import type { Backend, Task } from '../api/backend.js';
import { abandon } from '../api/tasks.js';
import type { CounterOptions, SharedCounter } from '../api/types.js';
import { type Change, MANY_UPDATES } from '../counter/tally.js';
import type { Surface } from '../format/scene.js';
import { Host } from '../remote/host.js';
import { type Clock, realClock } from '../support/clock.js';
import { safeWrite } from '../support/safe-write.js';
import { Board } from './board.js';
import { Composer } from './composer.js';
import { getHouse, type House, type Member } from './house.js';
import type { Settings } from './options.js';
import { pace } from './pacer.js';
import { Row, type RowListener } from './row.js';
import { Schedule } from './schedule.js';
import type { Picture, Stage, Tenant } from './stage.js';
import { type Listener, Subscriptions } from './subscriptions.js';

const MIN_TICK_MS = 5;
/** A test's clock jumps, so it is looked at often. */
const TEST_TICK_MS = 10;

/** Runs one manager: it hears of every change to a task, and decides when a frame is due. */
export class Director implements Backend, RowListener, Tenant, Member {
  readonly settings: Settings;
  readonly clock: Clock;
  readonly defaults: CounterOptions | undefined;
  isStopped = false;
  readonly #house: House = getHouse();
  readonly #stage: Stage | undefined;
  readonly #board = new Board();
  readonly #composer: Composer;
  readonly #subscriptions: Subscriptions;
  readonly #schedule: Schedule;
  #host: Host | undefined;
  #isOnStage = false;
  #isInHouse = false;
  /** True while many tasks change at once, so that one frame follows them all. */
  #isBatching = false;
  #isFrameOwed = false;
  #hasRows = false;

  constructor(settings: Settings) {
    this.settings = settings;
    this.clock = settings.clock;
    this.defaults = settings.defaults;
    this.#stage = settings.mode === 'off' ? undefined : this.#house.stageFor(settings.stream);
    this.#composer = new Composer(this.#board, settings);
    this.#schedule = new Schedule(settings.refreshMs);
    this.#subscriptions = new Subscriptions(this.#board.open, settings.clock);
  }

  get wantedRows(): number {
    return this.#board.wanted;
  }

  get handlesSignals(): boolean {
    return this.settings.handleSignals;
  }

  get isSuspended(): boolean {
    return this.#stage?.isSuspended ?? false;
  }

  open(task: Task): void {
    if (this.isStopped) return;
    const now = this.clock();
    const row = new Row(task, this, now);
    task.observer = row;
    this.#board.add(row, now);
    this.#composer.scheduleLine(row, now);
    if (!this.#isOnStage) this.#enter();
    if (row.isStatus && this.settings.mode === 'plain') this.#demandFrame();
    else this.#poll(now);
  }

  counted(row: Row): void {
    const { task } = row;
    if (this.#stage === undefined && this.#subscriptions.isEmpty && this.#host === undefined) {
      task.skip = MANY_UPDATES;
      return;
    }
    const now = this.clock();
    task.sample(now);
    this.#board.wake(row, now);
    const canPace = !this.#isBatching && this.clock === realClock && task.reporter === undefined;
    if (canPace) pace(task, now, this.settings.helperThread);
    this.#poll(now);
  }

  changed(row: Row, change: Change): void {
    if (change === 'closing') {
      this.#host?.closeUnder(row.task);
      return;
    }
    const now = this.clock();
    this.#schedule.stirredAt = now;
    if (change === 'closed') this.#close(row, now);
    else if (change === 'parent') row.findParent();
    else {
      this.#board.wake(row, now);
      if (row.isStatus) this.#composer.scheduleLine(row, now);
      if (change === 'refresh') this.#demandFrame();
      else this.#poll(now);
    }
  }

  log(text: string): void {
    safeWrite(process.stdout, `${text}\n`);
  }

  createPort(parent: Task | undefined): MessagePort {
    return this.#watchingOthers().createPort(parent);
  }

  share(task: Task): SharedCounter {
    return this.#watchingOthers().share(task);
  }

  attach(child: unknown, parent: Task | undefined): void {
    this.#watchingOthers().attach(child, parent);
  }

  subscribe(listener: Listener, intervalMs: number): () => void {
    this.#hearEveryTask();
    return this.#subscriptions.add(listener, intervalMs);
  }

  /** Returns what takes the terminal back. */
  suspend(): () => void {
    this.#stage?.suspend();
    return () => {
      this.#stage?.resume();
      this.#gather();
    };
  }

  stop(isAbrupt = false): void {
    if (this.isStopped) return;
    this.#batch(() => {
      this.#host?.closeAll();
      this.isStopped = true;
      // Children first, so that a loop inside another is still inside it when it closes.
      for (const { task } of [...this.#board.open].reverse()) {
        if (isAbrupt) abandon(task);
        else task.close();
      }
    });
    this.#subscriptions.publish(true);
    this.drawn();
  }

  end(isAbrupt: boolean): void {
    this.#stage?.end();
    this.#isBatching = false;
    this.#host?.gather();
    this.stop(isAbrupt);
    this.#subscriptions.publish(true);
    this.#stage?.frame(true);
  }

  tick(): number {
    const now = this.clock();
    const isReal = this.clock === realClock;
    const isStill = isReal && this.#board.isStill;
    // Shared memory changes without a word.
    this.#gather();
    this.#serve(now, isStill);
    this.drawn();
    const waits = [this.#stage?.watch(realClock()), isReal ? this.#schedule.frameAt(isStill) - now : TEST_TICK_MS];
    if (this.#subscriptions.dueAt > now) waits.push(this.#subscriptions.dueAt - now);
    if (this.#host) waits.push(this.settings.refreshMs);
    return Math.max(MIN_TICK_MS, Math.min(...waits.filter((wait) => wait !== undefined)));
  }

  compose(surface: Surface, room: number): Picture {
    const now = this.clock();
    const picture = this.#composer.compose(surface, room, now);
    this.#hasRows = picture.rows.length > 0;
    // The frame that ends one job does not make the next job's first frame wait.
    if (this.#hasRows) this.#schedule.noteFrame(now);
    return picture;
  }

  finalRows(surface: Surface): readonly string[] {
    return this.#composer.finalRows(surface, this.clock());
  }

  /** Lets go of the stage and the process once nothing is left to do there. */
  drawn(): void {
    if (!this.#board.isEmpty || this.#isFrameOwed) return;
    if (this.#isOnStage) {
      this.#isOnStage = false;
      this.#stage?.leave(this);
    }
    if (this.#isInHouse && !this.#isOnStage && !this.#subscriptions.isOwing && !this.#host?.isBusy) {
      this.#isInHouse = false;
      this.#house.leave(this);
    }
  }

  #enter(): void {
    this.#joinHouse();
    if (this.#stage === undefined) return;
    if (this.#house.isEnding) this.#stage.end();
    this.#isOnStage = true;
    this.#stage.join(this);
  }

  #joinHouse(): void {
    if (this.#isInHouse) return;
    this.#isInHouse = true;
    this.#house.join(this);
  }

  #close(row: Row, now: number): void {
    this.#board.close(row, now);
    this.#subscriptions.noteClosed(row);
    if (this.#stage === undefined) this.#board.retire(Number.NEGATIVE_INFINITY, () => {});
    const isLast = this.#board.open.size === 0;
    const isOwedLine = this.settings.mode === 'plain' && row.isOnBoard;
    if (isOwedLine || (isLast && (this.#hasRows || !this.#board.isEmpty))) this.#demandFrame();
    if (isLast) this.drawn();
    else this.#poll(now);
  }

  /** Follows each change to a task. */
  #poll(now: number): void {
    this.#schedule.stirredAt = now;
    if (this.#isBatching || !this.#schedule.takeGlance(now)) return;
    const realNow = this.clock === realClock ? now : realClock();
    this.#house.noticeUpdate(realNow);
    this.#stage?.watch(realNow);
    this.#serve(now);
  }

  /** Draws, and calls subscribers, if it is time to. */
  #serve(now: number, isStill = false): void {
    const isFrameDue = now >= this.#schedule.frameAt(isStill);
    const isListenerDue = now >= this.#subscriptions.dueAt;
    if (isFrameDue) this.#schedule.noteFrame(now);
    if (isFrameDue || isListenerDue) this.#gather();
    if (isFrameDue) this.#stage?.frame(false);
    if (isListenerDue) this.#subscriptions.publish();
  }

  #demandFrame(): void {
    if (this.#isBatching) this.#isFrameOwed = true;
    else this.#stage?.frame(true);
  }

  /** Brings in what workers have sent and counted, which no event does while the loop is blocked. */
  #gather(): void {
    const host = this.#host;
    if (host) this.#batch(() => host.gather());
  }

  #batch(work: () => void): void {
    const isNested = this.#isBatching;
    this.#isBatching = true;
    try {
      work();
    } finally {
      this.#isBatching = isNested;
    }
    if (isNested || !this.#isFrameOwed) return;
    this.#isFrameOwed = false;
    this.#stage?.frame(true);
    this.drawn();
  }

  #watchingOthers(): Host {
    if (this.#host === undefined) this.#hearEveryTask();
    this.#host ??= new Host(this);
    this.#joinHouse();
    return this.#host;
  }

  /** Tasks that nobody watched were told not to report their updates. */
  #hearEveryTask(): void {
    for (const { task } of this.#board.open) task.skip = 0;
  }
}
