import type { ChildProcess } from 'node:child_process';
import type { MessagePort } from 'node:worker_threads';
import type { CounterSink, RowOptions } from '../api/counter-sink.js';
import { abandon } from '../api/lifecycle.js';
import { applyStepDefaults } from '../api/steps/step.js';
import type { CounterOptions, SharedCounter } from '../api/types.js';
import type { CounterModel } from '../counter/counter-model.js';
import type { Change } from '../counter/model-types.js';
import type { Viewport } from '../format/draw/viewport.js';
import type { DrawnRows } from '../format/draw-rows.js';
import { Notebook } from '../notebook/notebook.js';
import { listenToLibraries } from '../remote/events/channel.js';
import { Receiver } from '../remote/receiver.js';
import { type Clock, realClock } from '../support/clock.js';
import { isBrowser } from '../support/runtime.js';
import { safeWrite } from '../support/safe-write.js';
import { standardStream } from '../support/standard-streams.js';
import { watchLines } from '../support/write-lines.js';
import type { Listener, Unsubscribe } from '../view/subscribable.js';
import { throttleClockReads } from './clock-throttle.js';
import { getCoordinator } from './coordinator.js';
import type { ActiveManager, FramePart, FrameSource, SharedDrawTarget } from './copy-contract.js';
import { FrameBuilder } from './frame-builder.js';
import { FrameScheduler } from './frame-scheduler.js';
import { MIN_TICK_MS } from './intervals.js';
import { FIXED_WHILE_OPEN, type Settings } from './options.js';
import { Registration } from './registration.js';
import { POLL_MS, Relay } from './relay/relay.js';
import { Row, type RowListener } from './row.js';
import { RowList } from './row-list.js';
import { StopDetector } from './stop-detector.js';
import { Subscriptions } from './subscriptions.js';

/** What is behind a `Manager`. It hears of every change to a counter, and tells the parts that must know. */
export class ManagerCore implements CounterSink, RowListener, FrameSource, ActiveManager {
  readonly settings: Settings;
  isStopped = false;
  stateChanges = 0;
  #target: SharedDrawTarget | undefined;
  readonly #rowList = new RowList();
  readonly #frameBuilder: FrameBuilder;
  readonly #subscriptions: Subscriptions;
  #scheduler!: FrameScheduler;
  #registration!: Registration;
  /** Settings that wait for the open counters to close. */
  #nextSettings: Settings | undefined;
  /** The open counters that add up their children. */
  readonly #sums = new Set<CounterModel<RowOptions>>();
  #edits = 0;
  #notebook: Notebook | undefined;
  #receiver: Receiver | undefined;
  /** Present when rows go anywhere as events. */
  relay: Relay | undefined;
  /** The mode that the options gave. `settings` says `plain` instead while another process draws for us. */
  #ownMode!: Settings['mode'];
  readonly #stops = new StopDetector((stoppedMs) => {
    const now = this.clock();
    for (const { model } of this.#rowList.open) model.timing.discountStop(stoppedMs, now);
  });

  constructor(settings: Settings) {
    this.settings = settings;
    this.#subscriptions = new Subscriptions(this.#rowList.open, () => settings.clock());
    this.#frameBuilder = new FrameBuilder(this.#rowList, settings);
    this.#connect();
  }

  get clock(): Clock {
    return this.settings.clock;
  }

  get defaults(): CounterOptions | undefined {
    return this.settings.defaults;
  }

  get wantedRows(): number {
    return this.#rowList.wanted;
  }

  get news(): string {
    return `${this.#edits} ${this.wantedRows} ${Array.from(this.#rowList.shown.keys(), (row) => row.model.count)}`;
  }

  get handlesSignals(): boolean {
    return this.settings.handleSignals;
  }

  get wantsSignals(): boolean {
    return this.settings.handleSignals;
  }

  get isSuspended(): boolean {
    return this.#target?.isSuspended ?? false;
  }

  open(model: CounterModel<RowOptions>): void {
    if (this.isStopped) return;
    const now = this.clock();
    applyStepDefaults(model);
    if (model.options.sum) this.#sums.add(model);
    const row = new Row(model, this, now);
    model.observer = row;
    this.#rowList.add(row, now);
    if (row.isLeft) this.stateChanges++;
    this.relay?.open(model, now);
    if (!isBrowser && model.options.isStep) listenToLibraries();
    if (!isBrowser && this.settings.broadcast && !row.isStatus) {
      this.#notebook ??= new Notebook(this.settings.broadcast, this);
      this.#notebook.add(model.id, model.parent?.id);
    }
    const isLineDue = this.#frameBuilder.scheduleLine(row, now);
    this.#registration.startDrawing();
    if (isLineDue && this.settings.mode === 'plain') this.#scheduler.drawNow();
    else this.#scheduler.noteChange(now, 'start');
    this.#notebook?.changed(model.id, false);
    this.#flushEvents();
  }

  counted(row: Row): void {
    const { model } = row;
    if (this.#target === undefined && this.#subscriptions.isEmpty && this.#receiver === undefined && !this.relay) {
      model.skip = model.sampleUnwatched();
      return;
    }
    const now = this.clock();
    const hasLeapt = this.#scheduler.hasSpinner && row.hasLeapt;
    const canThrottle =
      this.#scheduler.batchState === 'none' && this.clock === realClock && model.reporter === undefined;
    const isNews = !canThrottle || hasLeapt || !model.isFreshlySampled(now);
    if (isNews) model.sample(now);
    if (canThrottle) throttleClockReads(model, now, this.settings.helperThread);
    if (!isNews) return;
    this.#stops.noteAlive(now);
    this.#rowList.wake(row, now);
    this.relay?.changed(model, now);
    this.#scheduler.noteChange(now, 'count');
    this.#flushEvents();
  }

  changed(row: Row, change: Change): void {
    if (change === 'closing') {
      this.#receiver?.closeUnder(row.model);
      this.relay?.closing(row.model);
      return;
    }
    const now = this.clock();
    this.#edits++;
    if (change !== 'closed') this.relay?.changed(row.model, now, change);
    if ((change === 'state' || change === 'closed') && row.isLeft) this.stateChanges++;
    if (change === 'closed') this.#close(row, now);
    else if (change === 'parent') row.findParent();
    else {
      this.#rowList.wake(row, now);
      const hasBegun = change === 'state' && row.isUnannounced && this.#frameBuilder.scheduleLine(row, now);
      if (row.isStatus) this.#frameBuilder.scheduleLine(row, now);
      if (change === 'refresh') {
        row.model.pull?.();
        this.relay?.beforeFrame();
      }
      if (change === 'refresh' || (hasBegun && this.settings.mode === 'plain')) this.#scheduler.drawNow();
      else this.#scheduler.noteChange(now, change === 'state' ? 'start' : 'edit');
    }
    this.#notebook?.changed(row.model.id, change === 'closed');
    this.#flushEvents();
  }

  log(text: string): void {
    safeWrite(standardStream(1), `${text}\n`);
    this.relay?.log(text);
  }

  env(parent: CounterModel<RowOptions>, isTailed: boolean): Record<string, string> {
    return isBrowser ? {} : this.#startReceiving().inboxes.env(parent, isTailed);
  }

  /** Runs `work` with frames held back. */
  batch(work: () => void): void {
    this.#scheduler.batch(work);
    this.#flushEvents();
  }

  setDrawsLive(drawsLive: boolean): void {
    Object.assign(this.settings, { mode: drawsLive ? this.#ownMode : 'plain' });
  }

  printOpenRows(): void {
    this.#frameBuilder.askForAllLines();
    this.#scheduler.drawNow();
  }

  createPort(parent: CounterModel<RowOptions> | undefined): MessagePort {
    return this.#startReceiving().createPort(parent);
  }

  share(model: CounterModel<RowOptions>): SharedCounter {
    return this.#startReceiving().share(model);
  }

  attach(child: unknown, parent: CounterModel<RowOptions> | undefined): void {
    this.#startReceiving().attach(child, parent);
    this.trustChild((child as { process?: ChildProcess }).process ?? (child as ChildProcess));
  }

  /** For a child that reports to us: that it has the terminal stops no frames. */
  trustChild(child: ChildProcess): void {
    this.#target?.trustChild?.(child);
  }

  subscribe(listener: Listener, intervalMs: number): Unsubscribe {
    this.#listenToEveryUpdate();
    return this.#subscriptions.add(listener, intervalMs);
  }

  /** Returns what takes the terminal back. */
  suspend(): () => void {
    const target = this.#target;
    this.relay?.dismissGuests();
    target?.suspend();
    this.relay?.leaveSeat();
    return () => {
      target?.resume();
      this.relay?.checkNow();
      this.gather();
    };
  }

  /** Takes new settings, and returns the names of those that must wait until no counter is open. */
  reconfigure(next: Settings): string[] {
    const { routes } = this.settings;
    const differs = (name: keyof Settings): boolean =>
      name === 'mode'
        ? next.mode !== this.#ownMode || !next.routes?.isJson !== !routes?.isJson
        : next[name] !== this.settings[name];
    const waiting = FIXED_WHILE_OPEN.filter((name) => !this.#rowList.isEmpty && differs(name));
    this.#nextSettings = waiting.length > 0 ? next : undefined;
    const kept = this.#rowList.isEmpty ? [] : ([...FIXED_WHILE_OPEN, 'routes'] as const);
    Object.assign(this.settings, next, Object.fromEntries(kept.map((name) => [name, this.settings[name]])));
    if (!this.#rowList.isEmpty) return waiting;
    const wasTicking = this.#registration.state !== 'idle';
    this.#registration.stopDrawing();
    this.#registration.stopTicking();
    this.#connect();
    if (wasTicking) this.#registration.startTicking();
    return [];
  }

  stop(isAbrupt = false): void {
    if (this.isStopped) return;
    this.batch(() => {
      this.#receiver?.closeAll();
      this.relay?.stop();
      this.isStopped = true;
      // Children first, so that a loop inside another is still inside it when it closes.
      for (const { model } of [...this.#rowList.open].reverse()) {
        if (isAbrupt) abandon(model);
        else model.cutShort();
      }
    });
    this.#subscriptions.publish(true);
    this.drawn();
  }

  end(isAbrupt: boolean): void {
    this.#target?.end();
    this.#scheduler.endBatch();
    this.relay?.checkNow();
    this.#receiver?.gather();
    this.stop(isAbrupt);
    this.#subscriptions.publish(true);
    this.#target?.frame(true);
  }

  tick(): number {
    // Shared memory changes without a word.
    this.gather();
    this.relay?.tick(this.clock());
    const waitMs = this.#scheduler.tick();
    if (this.clock === realClock && this.#rowList.open.size > 0) this.#stops.ticked(waitMs);
    this.#flushEvents();
    this.drawn();
    const pollMs = this.#receiver ? Math.min(Math.max(this.settings.refreshMs, MIN_TICK_MS), POLL_MS) : waitMs;
    return Math.min(waitMs, pollMs, this.relay?.tickMs ?? waitMs);
  }

  compose(viewport: Viewport, room: number): FramePart {
    const now = this.clock();
    const part = this.#frameBuilder.build(viewport, room, now);
    this.#scheduler.noteFrame(now, part, this.#rowList.movement);
    if (!this.relay?.isReporting) return part;
    this.relay.flush(part.lines);
    return { lines: [], rows: [], taskbar: '' };
  }

  finalRows(viewport: Viewport): DrawnRows {
    return this.#frameBuilder.finalRows(viewport, this.clock());
  }

  /** Lets go of the terminal and the process once nothing is left to do there. */
  drawn(): void {
    if (!this.#rowList.isEmpty || this.#scheduler.batchState === 'owing') return;
    this.#registration.stopDrawing();
    this.relay?.leaveSeat();
    if (!this.#subscriptions.isOwing && !this.#receiver?.isBusy && !this.relay?.isBusy)
      this.#registration.stopTicking();
    if (this.#nextSettings) this.reconfigure(this.#nextSettings);
  }

  /** Makes the parts that depend on where rows are drawn. */
  #connect(): void {
    const { settings } = this;
    const coordinator = getCoordinator();
    const target = settings.mode === 'off' ? undefined : coordinator.stageFor(settings.stream);
    const subscriptions = this.#subscriptions;
    this.#target = target;
    this.#ownMode = settings.mode;
    this.relay?.checkNow();
    this.relay = !isBrowser && settings.routes ? new Relay(this, settings.routes) : undefined;
    if (settings.mode === 'plain' || settings.routes?.isJson) watchLines(settings.stream);
    this.#scheduler = new FrameScheduler({ settings, coordinator, target, subscriptions, gather: this.gather });
    this.#registration = new Registration(coordinator, target, this);
  }

  #close(row: Row, now: number): void {
    this.#sums.delete(row.model);
    this.#rowList.close(row, now);
    this.#subscriptions.noteClosed(row);
    this.relay?.changed(row.model, now, 'closed');
    if (this.#target === undefined) this.#rowList.retire(Number.NEGATIVE_INFINITY, () => {});
    const isLast = this.#rowList.open.size === 0;
    const isOwedLine = this.settings.mode === 'plain' && this.#rowList.hasFinished;
    if (isOwedLine || (isLast && (this.#scheduler.hasPinnedRows || !this.#rowList.isEmpty))) this.#scheduler.drawNow();
    if (isLast) this.#stops.close();
    if (isLast) this.drawn();
    else this.#scheduler.noteChange(now, 'edit');
  }

  /** Brings in what workers have sent and counted, which no event does while the loop is blocked, and the sums. */
  readonly gather = (): void => {
    const receiver = this.#receiver;
    if (receiver === undefined && this.#sums.size === 0 && !this.relay) return;
    this.batch(() => {
      this.relay?.beforeFrame();
      this.relay?.readGuests();
      receiver?.gather();
      for (const model of this.#sums) model.pull?.();
    });
  };

  /** A frame that is owed sends them along with its lines. */
  #flushEvents(): void {
    if (this.#scheduler.batchState === 'none') this.relay?.flush();
  }

  #startReceiving(): Receiver {
    if (isBrowser) throw new TypeError('footlights: counting from other threads or processes needs Node.js.');
    if (this.#receiver === undefined) this.#listenToEveryUpdate();
    this.#receiver ??= new Receiver(this);
    this.#registration.startTicking();
    return this.#receiver;
  }

  /** Models that nobody watched were told not to report their updates. */
  #listenToEveryUpdate(): void {
    for (const { model } of this.#rowList.open) model.stopSkipping();
  }
}
