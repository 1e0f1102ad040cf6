import type { MessagePort } from 'node:worker_threads';
import type { CounterSink, RowOptions } from '../api/counter-sink.js';
import { abandon } from '../api/lifecycle.js';
import { applyStepDefaults } from '../api/steps/step.js';
import type { CounterOptions, SharedCounter } from '../api/types.js';
import type { CounterModel } from '../counter/counter-model.js';
import type { Change } from '../counter/model-types.js';
import type { Viewport } from '../format/draw/viewport.js';
import type { DrawnRows } from '../format/live-rows.js';
import { Notebook } from '../notebook/notebook.js';
import { Receiver } from '../remote/receiver.js';
import { type Clock, realClock } from '../support/clock.js';
import { isBrowser } from '../support/runtime.js';
import { safeWrite } from '../support/safe-write.js';
import type { Listener, Unsubscribe } from '../view/subscribable.js';
import { throttleClockReads } from './clock-throttle.js';
import { getCoordinator } from './coordinator.js';
import type { ActiveManager, FramePart, FrameSource, SharedDrawTarget } from './copy-contract.js';
import type { ChangeKind } from './frame-allowance.js';
import { FrameBuilder } from './frame-builder.js';
import { FrameScheduler } from './frame-scheduler.js';
import { FIXED_WHILE_OPEN, type Settings } from './options.js';
import { Registration } from './registration.js';
import { Row, type RowListener } from './row.js';
import { RowList } from './row-list.js';
import { StopDetector } from './stop-detector.js';
import { Subscriptions } from './subscriptions.js';

const MIN_POLL_MS = 5;

function openingOf({ options, total, isPending }: CounterModel<RowOptions>): ChangeKind {
  if (options.isStep && !isPending) return 'step';
  return total === null ? 'openUnknown' : 'open';
}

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
  #notebook: Notebook | undefined;
  #receiver: Receiver | undefined;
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
    if (!isBrowser && this.settings.broadcast && !row.isStatus) {
      this.#notebook ??= new Notebook(this.settings.broadcast, this);
      this.#notebook.add(model.id, model.parent?.id);
    }
    this.#scheduleLine(row, now);
    if (this.#registration.state === 'idle') this.#scheduler.restart();
    this.#registration.startDrawing();
    if (row.isStatus && this.settings.mode === 'plain') this.#scheduler.drawNow();
    else this.#scheduler.noteChange(now, openingOf(model), row);
    this.#notebook?.changed(model.id, false);
  }

  counted(row: Row): void {
    const { model } = row;
    if (this.#target === undefined && this.#subscriptions.isEmpty && this.#receiver === undefined) {
      model.skip = model.sampleUnwatched();
      return;
    }
    const now = this.clock();
    const kind = this.#target?.hasThread && row.hasLeapt ? 'leap' : 'count';
    const canThrottle =
      this.#scheduler.batchState === 'none' && this.clock === realClock && model.reporter === undefined;
    const isNews = !canThrottle || kind === 'leap' || !model.isFreshlySampled(now);
    if (isNews) model.sample(now);
    if (canThrottle) throttleClockReads(model, now, this.settings.helperThread);
    if (!isNews) return;
    this.#stops.noteAlive(now);
    this.#rowList.wake(row, now);
    this.#scheduler.noteChange(now, kind, row);
  }

  changed(row: Row, change: Change): void {
    if (change === 'closing') {
      this.#receiver?.closeUnder(row.model);
      return;
    }
    const now = this.clock();
    if ((change === 'state' || change === 'closed') && row.isLeft) this.stateChanges++;
    if (change === 'closed') this.#close(row, now);
    else if (change === 'parent') row.findParent();
    else {
      this.#rowList.wake(row, now);
      if (row.isStatus || (change === 'state' && row.isUnannounced)) this.#scheduleLine(row, now);
      if (change === 'refresh') row.model.pull?.();
      if (change === 'refresh') this.#scheduler.drawNow();
      else this.#scheduler.noteChange(now, change === 'state' && row.model.options.isStep ? 'step' : 'edit', row);
    }
    this.#notebook?.changed(row.model.id, change === 'closed');
  }

  log(text: string): void {
    safeWrite(process.stdout, `${text}\n`);
  }

  createPort(parent: CounterModel<RowOptions> | undefined): MessagePort {
    return this.#startReceiving().createPort(parent);
  }

  share(model: CounterModel<RowOptions>): SharedCounter {
    return this.#startReceiving().share(model);
  }

  attach(child: unknown, parent: CounterModel<RowOptions> | undefined): void {
    this.#startReceiving().attach(child, parent);
  }

  subscribe(listener: Listener, intervalMs: number): Unsubscribe {
    this.#listenToEveryUpdate();
    return this.#subscriptions.add(listener, intervalMs);
  }

  /** Returns what takes the terminal back. */
  suspend(): () => void {
    const target = this.#target;
    this.#frameBuilder.withdrawLine(undefined, this.clock());
    target?.suspend();
    return () => {
      target?.resume();
      this.#gather();
    };
  }

  /** Takes new settings, and returns the names of those that must wait until no counter is open. */
  reconfigure(next: Settings): string[] {
    const waiting = FIXED_WHILE_OPEN.filter((name) => !this.#rowList.isEmpty && next[name] !== this.settings[name]);
    this.#nextSettings = waiting.length > 0 ? next : undefined;
    Object.assign(this.settings, next, Object.fromEntries(waiting.map((name) => [name, this.settings[name]])));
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
    this.#scheduler.batch(() => {
      this.#receiver?.closeAll();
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
    this.#receiver?.gather();
    this.stop(isAbrupt);
    this.#subscriptions.publish(true);
    this.#target?.frame(true);
  }

  tick(): number {
    // Shared memory changes without a word.
    this.#gather();
    const waitMs = this.#scheduler.tick(
      this.#frameBuilder.isLineNear(this.clock()) ? 'anything' : this.#rowList.movement,
    );
    if (this.clock === realClock && this.#rowList.open.size > 0) this.#stops.ticked(waitMs);
    this.drawn();
    return this.#receiver ? Math.min(waitMs, Math.max(this.settings.refreshMs, MIN_POLL_MS)) : waitMs;
  }

  compose(viewport: Viewport, room: number): FramePart {
    const now = this.clock();
    const part = this.#frameBuilder.build(viewport, room, now);
    this.#scheduler.noteFrame(now, part.rows.length > 0);
    return part;
  }

  finalRows(viewport: Viewport): DrawnRows {
    return this.#frameBuilder.finalRows(viewport, this.clock());
  }

  /** Lets go of the terminal and the process once nothing is left to do there. */
  drawn(): void {
    if (!this.#rowList.isEmpty || this.#scheduler.batchState === 'owing') return;
    this.#registration.stopDrawing();
    if (!this.#subscriptions.isOwing && !this.#receiver?.isBusy) this.#registration.stopTicking();
    if (this.#nextSettings) this.reconfigure(this.#nextSettings);
  }

  /** Makes the parts that depend on where rows are drawn. */
  #connect(): void {
    const { settings } = this;
    const coordinator = getCoordinator();
    const target = settings.mode === 'off' ? undefined : coordinator.stageFor(settings.stream);
    const subscriptions = this.#subscriptions;
    this.#target = target;
    this.#scheduler = new FrameScheduler({ settings, coordinator, target, subscriptions, gather: this.#gather });
    this.#registration = new Registration(coordinator, target, this);
  }

  #scheduleLine(row: Row, now: number): void {
    this.#frameBuilder.scheduleLine(row, now);
    if (row.isUnannounced && !this.isSuspended) this.#frameBuilder.backUpLine(row, now);
  }

  #close(row: Row, now: number): void {
    this.#frameBuilder.withdrawLine(row, now);
    this.#sums.delete(row.model);
    this.#rowList.close(row, now);
    this.#subscriptions.noteClosed(row);
    if (this.#target === undefined) this.#rowList.retire(Number.NEGATIVE_INFINITY, () => {});
    const isLast = this.#rowList.open.size === 0;
    const isOwedLine = this.settings.mode === 'plain' && this.#rowList.hasFinished;
    if (isOwedLine || (isLast && (this.#scheduler.hasPinnedRows || !this.#rowList.isEmpty))) this.#scheduler.drawNow();
    if (isLast) this.#stops.close();
    if (isLast) this.drawn();
    else this.#scheduler.noteChange(now, 'edit', row);
  }

  /** Brings in what workers have sent and counted, which no event does while the loop is blocked, and the sums. */
  readonly #gather = (): void => {
    const receiver = this.#receiver;
    if (receiver === undefined && this.#sums.size === 0) return;
    this.#scheduler.batch(() => {
      receiver?.gather();
      for (const model of this.#sums) model.pull?.();
    });
  };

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
