import type { MessagePort } from 'node:worker_threads';
import type { CounterSink, RowOptions } from '../api/counter-sink.js';
import { abandon } from '../api/lifecycle.js';
import type { CounterOptions, SharedCounter } from '../api/types.js';
import type { CounterModel } from '../counter/counter-model.js';
import { type Change, MANY_UPDATES } from '../counter/counter-model.js';
import type { Viewport } from '../format/draw/viewport.js';
import { Receiver } from '../remote/receiver.js';
import { type Clock, realClock } from '../support/clock.js';
import { safeWrite } from '../support/safe-write.js';
import { throttleClockReads } from './clock-throttle.js';
import { FrameBuilder } from './frame-builder.js';
import { getHouse, type House, type Member } from './house.js';
import type { Settings } from './options.js';
import { Row, type RowListener } from './row.js';
import { RowList } from './row-list.js';
import { Schedule } from './schedule.js';
import type { Picture, Stage, Tenant } from './stage.js';
import { type Listener, Subscriptions } from './subscriptions.js';

const MIN_TICK_MS = 5;
/** A test's clock jumps, so it is looked at often. */
const TEST_TICK_MS = 10;

/** Runs one manager: it hears of every change to a model, and decides when a frame is due. */
export class Director implements CounterSink, RowListener, Tenant, Member {
  readonly settings: Settings;
  readonly clock: Clock;
  readonly defaults: CounterOptions | undefined;
  isStopped = false;
  readonly #house: House = getHouse();
  readonly #stage: Stage | undefined;
  readonly #rowList = new RowList();
  readonly #frameBuilder: FrameBuilder;
  readonly #subscriptions: Subscriptions;
  readonly #schedule: Schedule;
  #receiver: Receiver | undefined;
  #isOnStage = false;
  #isInHouse = false;
  /** True while many models change at once, so that one frame follows them all. */
  #isBatching = false;
  #isFrameOwed = false;
  #hasRows = false;

  constructor(settings: Settings) {
    this.settings = settings;
    this.clock = settings.clock;
    this.defaults = settings.defaults;
    this.#stage = settings.mode === 'off' ? undefined : this.#house.stageFor(settings.stream);
    this.#frameBuilder = new FrameBuilder(this.#rowList, settings);
    this.#schedule = new Schedule(settings.refreshMs);
    this.#subscriptions = new Subscriptions(this.#rowList.open, settings.clock);
  }

  get wantedRows(): number {
    return this.#rowList.wanted;
  }

  get handlesSignals(): boolean {
    return this.settings.handleSignals;
  }

  get isSuspended(): boolean {
    return this.#stage?.isSuspended ?? false;
  }

  open(model: CounterModel<RowOptions>): void {
    if (this.isStopped) return;
    const now = this.clock();
    const row = new Row(model, this, now);
    model.observer = row;
    this.#rowList.add(row, now);
    this.#frameBuilder.scheduleLine(row, now);
    if (!this.#isOnStage) this.#enter();
    if (row.isStatus && this.settings.mode === 'plain') this.#demandFrame();
    else this.#poll(now);
  }

  counted(row: Row): void {
    const { model } = row;
    if (this.#stage === undefined && this.#subscriptions.isEmpty && this.#receiver === undefined) {
      model.skip = MANY_UPDATES;
      return;
    }
    const now = this.clock();
    model.sample(now);
    this.#rowList.wake(row, now);
    const canThrottle = !this.#isBatching && this.clock === realClock && model.reporter === undefined;
    if (canThrottle) throttleClockReads(model, now, this.settings.helperThread);
    this.#poll(now);
  }

  changed(row: Row, change: Change): void {
    if (change === 'closing') {
      this.#receiver?.closeUnder(row.model);
      return;
    }
    const now = this.clock();
    this.#schedule.stirredAt = now;
    if (change === 'closed') this.#close(row, now);
    else if (change === 'parent') row.findParent();
    else {
      this.#rowList.wake(row, now);
      if (row.isStatus) this.#frameBuilder.scheduleLine(row, now);
      if (change === 'refresh') this.#demandFrame();
      else this.#poll(now);
    }
  }

  log(text: string): void {
    safeWrite(process.stdout, `${text}\n`);
  }

  createPort(parent: CounterModel<RowOptions> | undefined): MessagePort {
    return this.#watchingOthers().createPort(parent);
  }

  share(model: CounterModel<RowOptions>): SharedCounter {
    return this.#watchingOthers().share(model);
  }

  attach(child: unknown, parent: CounterModel<RowOptions> | undefined): void {
    this.#watchingOthers().attach(child, parent);
  }

  subscribe(listener: Listener, intervalMs: number): () => void {
    this.#hearEveryModel();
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
      this.#receiver?.closeAll();
      this.isStopped = true;
      // Children first, so that a loop inside another is still inside it when it closes.
      for (const { model } of [...this.#rowList.open].reverse()) {
        if (isAbrupt) abandon(model);
        else model.close();
      }
    });
    this.#subscriptions.publish(true);
    this.drawn();
  }

  end(isAbrupt: boolean): void {
    this.#stage?.end();
    this.#isBatching = false;
    this.#receiver?.gather();
    this.stop(isAbrupt);
    this.#subscriptions.publish(true);
    this.#stage?.frame(true);
  }

  tick(): number {
    const now = this.clock();
    const isReal = this.clock === realClock;
    const isStill = isReal && this.#rowList.isStill;
    // Shared memory changes without a word.
    this.#gather();
    this.#serve(now, isStill);
    this.drawn();
    const waits = [this.#stage?.watch(realClock()), isReal ? this.#schedule.frameAt(isStill) - now : TEST_TICK_MS];
    if (this.#subscriptions.dueAt > now) waits.push(this.#subscriptions.dueAt - now);
    if (this.#receiver) waits.push(this.settings.refreshMs);
    return Math.max(MIN_TICK_MS, Math.min(...waits.filter((wait) => wait !== undefined)));
  }

  compose(viewport: Viewport, room: number): Picture {
    const now = this.clock();
    const picture = this.#frameBuilder.build(viewport, room, now);
    this.#hasRows = picture.rows.length > 0;
    // The frame that ends one job does not make the next job's first frame wait.
    if (this.#hasRows) this.#schedule.noteFrame(now);
    return picture;
  }

  finalRows(viewport: Viewport): readonly string[] {
    return this.#frameBuilder.finalRows(viewport, this.clock());
  }

  /** Lets go of the stage and the process once nothing is left to do there. */
  drawn(): void {
    if (!this.#rowList.isEmpty || this.#isFrameOwed) return;
    if (this.#isOnStage) {
      this.#isOnStage = false;
      this.#stage?.leave(this);
    }
    if (this.#isInHouse && !this.#isOnStage && !this.#subscriptions.isOwing && !this.#receiver?.isBusy) {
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
    this.#rowList.close(row, now);
    this.#subscriptions.noteClosed(row);
    if (this.#stage === undefined) this.#rowList.retire(Number.NEGATIVE_INFINITY, () => {});
    const isLast = this.#rowList.open.size === 0;
    const isOwedLine = this.settings.mode === 'plain' && row.isListed;
    if (isOwedLine || (isLast && (this.#hasRows || !this.#rowList.isEmpty))) this.#demandFrame();
    if (isLast) this.drawn();
    else this.#poll(now);
  }

  /** Follows each change to a model. */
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
    const receiver = this.#receiver;
    if (receiver) this.#batch(() => receiver.gather());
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

  #watchingOthers(): Receiver {
    if (this.#receiver === undefined) this.#hearEveryModel();
    this.#receiver ??= new Receiver(this);
    this.#joinHouse();
    return this.#receiver;
  }

  /** Models that nobody watched were told not to report their updates. */
  #hearEveryModel(): void {
    for (const { model } of this.#rowList.open) model.skip = 0;
  }
}
