import type { CounterSink, RowOptions } from '../../api/counter-sink.js';
import type { CounterModel } from '../../counter/counter-model.js';
import type { Change } from '../../counter/model-types.js';
import { EventWriter } from '../../remote/events/event-writer.js';
import { Outbox, type OutboxState } from '../../remote/events/outbox.js';
import { realClock } from '../../support/clock.js';
import { isPiped, statOf } from '../../support/standard-streams.js';
import { writeLines } from '../../support/write-lines.js';
import { clearForeignRows } from '../../terminal/foreign-rows.js';
import type { Settings } from '../options.js';
import { EventLog } from './event-log.js';
import { type Routes, seatNameOf } from './routes.js';
import { TerminalSeat } from './terminal-seat.js';

type Model = CounterModel<RowOptions>;

/** With the reader's 100 ms between frames, rows that we report stay fresh to 200 ms. */
const REPORT_MS = 70;
const REPORT_BURST = 10;
/** How often an inbox is read at the least, and the other outputs are looked after. */
export const POLL_MS = 250;
const NEVER = Number.POSITIVE_INFINITY;
const NO_LINES: readonly string[] = [];

/** Node gives its children sockets, except on Windows, and a shell does not. */
const isStdoutFromNode = (): boolean => isPiped(1) && !statOf(1)?.isFIFO();

export interface RelayHost extends CounterSink {
  readonly settings: Settings;
  readonly isSuspended: boolean;
  /** Runs `work` with frames held back. */
  batch(work: () => void): void;
  /** While another process draws, the manager makes plain lines, which are printed only if that one fails to. */
  setDrawsLive(drawsLive: boolean): void;
  /** Gives each open row a plain line now. */
  printOpenRows(): void;
}

/** Sends one manager's rows wherever they go as events: to its stream, a file, and the process that draws them. */
export class Relay {
  readonly #host: RelayHost;
  readonly #terminal: number | undefined;
  readonly #isInline: boolean;
  #stopClearing: (() => void) | undefined;
  readonly #own = new Set<Model>();
  readonly #json: EventWriter | undefined;
  readonly #log: EventLog | undefined;
  #seat: TerminalSeat | undefined;
  #report: { readonly writer: EventWriter; readonly outbox: Outbox } | undefined;
  #writers: readonly EventWriter[] = [];
  #checkAt = 0;
  /** When we last had the seat and gave it up. */
  #leftAt = Number.NEGATIVE_INFINITY;
  #isSeatOwed = false;
  /** How the reader was doing at the last check. */
  #checked: OutboxState | undefined;
  /** True when a row has ended since the last flush. */
  #hasEnding = false;

  constructor(host: RelayHost, routes: Routes) {
    const { settings } = host;
    this.#host = host;
    this.#terminal = routes.terminal;
    this.#isInline = settings.mode === 'inline';
    const pace = () => ({ freshMs: settings.plainIntervalMs, burst: 0, idleMs: settings.plainIntervalMs || NEVER });
    if (routes.isJson) this.#json = new EventWriter(pace);
    if (routes.file) this.#log = new EventLog(routes.file, settings);
    this.#reportTo(routes.parentInbox);
  }

  get isReporting(): boolean {
    return this.#report !== undefined;
  }

  get hasGuests(): boolean {
    return this.#seat?.inbox?.hasRows ?? false;
  }

  /** True while there is something to look after, even with no row open. */
  get isBusy(): boolean {
    return this.#report?.outbox.isOwedLines ?? false;
  }

  /** The longest that the next tick may take. */
  get tickMs(): number {
    if (this.#report?.outbox.state === 'heard') {
      return Math.min(Math.max(1, this.#report.writer.sweepAt - this.#host.clock()), REPORT_MS);
    }
    return this.#report || this.hasGuests ? REPORT_MS : POLL_MS;
  }

  open(model: Model, now: number): void {
    if (model.options.isGuest) return;
    const isFirst = this.#own.size === 0;
    if (this.#terminal !== undefined) model.options.rank ??= process.pid;
    // Taking the seat costs more than a short counter, so one that follows another at once waits for its first frame.
    if (isFirst && realClock() < this.#leftAt + REPORT_MS) this.#isSeatOwed = true;
    else if (isFirst) this.#check(true, true);
    this.#own.add(model);
    for (const writer of this.#writers) writer.open(model, now);
  }

  /** With no `change`, it has counted. */
  changed(model: Model, now: number, change?: Change): void {
    if (this.#writers.length === 0 && change !== 'closed') return;
    this.#hasEnding ||= change === 'closed';
    const isLast = change === 'closed' && this.#own.delete(model) && this.#own.size === 0;
    const isHeldBack = change !== 'closed' && change !== 'state' && this.#report?.outbox.state === 'slow';
    for (const writer of this.#writers) {
      if (!isHeldBack || writer !== this.#report?.writer) writer.changed(model, now, change);
    }
    if (isLast) this.dismissGuests();
    else if (change === undefined && this.#report && realClock() >= this.#checkAt) this.#check(false);
  }

  /** If the seat has just come free, the row's last line is ours to draw. */
  closing(model: Model): void {
    if (this.#report && this.#seat && model.parent === undefined) this.#check(true);
    else if (model.options.leave !== false) this.beforeFrame();
  }

  stop(): void {
    this.#seat?.dismissGuests();
  }

  log(text: string): void {
    const { writer: reporter, outbox } = this.#report ?? {};
    // In a tail the line would not last. On any other stdout it is where the program wants it.
    const isPassedUp = outbox?.isTailed && isStdoutFromNode();
    for (const writer of this.#writers) if (writer !== reporter || isPassedUp) writer.write('log', { text });
    this.flush();
  }

  tick(now: number): void {
    this.#check(false);
    for (const writer of this.#writers) {
      if (writer !== this.#report?.writer || this.#report.outbox.state === 'heard') writer.sweep(now);
    }
  }

  /** Writes the events that wait. `plainLines` are what a manager that reports would have printed for them. */
  flush(plainLines: readonly string[] = NO_LINES): void {
    this.#log?.flush();
    const lines = this.#json?.take() ?? plainLines;
    const { outbox, writer } = this.#report ?? {};
    // Only last lines are worth taking back. Rows that are open then get lines of their own.
    const kept = this.#hasEnding || outbox?.state === 'alone' || outbox?.state === 'gone' ? lines : NO_LINES;
    this.#hasEnding = false;
    this.#print(outbox && writer ? outbox.send(writer.take(), kept) : lines);
  }

  beforeFrame(): void {
    if (this.#isSeatOwed) this.#check(true);
  }

  readGuests(): void {
    this.#seat?.inbox?.read();
  }

  /** Their last lines are drawn, and their open rows are for the next in the seat. */
  dismissGuests(): void {
    if (this.#seat?.inbox) this.#host.batch(() => this.#seat?.dismissGuests());
  }

  /** Call it once our rows are off the screen. */
  leaveSeat(): void {
    if (this.#seat?.leave()) this.#leftAt = realClock();
    this.#isSeatOwed = false;
    this.#guardOutput(false);
  }

  /** Looks at the reader and the seat at once: the process is ending, or has the terminal back. */
  checkNow(): void {
    this.#check(true);
  }

  #check(isUrgent: boolean, wantsSeat: boolean = this.#own.size > 0): void {
    const host = this.#host;
    const terminal = this.#terminal;
    const before = this.#checked ?? 'heard';
    this.#isSeatOwed = false;
    this.#checkAt = realClock() + REPORT_MS;
    this.#print(this.#report?.outbox.check(isUrgent) ?? NO_LINES);
    const state = this.#report?.outbox.state;
    this.#checked = state;
    if (terminal !== undefined && wantsSeat && !host.isSuspended && (state ?? 'gone') === 'gone') {
      this.#seat ??= new TerminalSeat(host, seatNameOf(terminal));
      const inbox = this.#seat.claim();
      if (inbox !== this.#report?.outbox.path) this.#reportTo(inbox);
      host.setDrawsLive(inbox === undefined);
    } else if (before !== 'heard' && state === 'heard') this.#report?.writer.restart(this.#own, host.clock());
    else if (before !== state && (state === 'alone' || state === 'gone')) host.printOpenRows();
    this.#guardOutput(wantsSeat && !host.isSuspended && this.#report?.outbox.state === 'heard');
  }

  #guardOutput(isDrawnElsewhere: boolean): void {
    if (isDrawnElsewhere && this.#isInline && this.#terminal !== undefined) {
      this.#stopClearing ??= clearForeignRows(this.#host.settings.stream, this.#terminal);
      return;
    }
    this.#stopClearing?.();
    this.#stopClearing = undefined;
  }

  #reportTo(path: string | undefined): void {
    this.#report = undefined;
    this.#checked = undefined;
    if (path !== undefined) {
      const writer = new EventWriter(() => ({ freshMs: REPORT_MS, burst: REPORT_BURST, idleMs: NEVER, isBrief: true }));
      writer.restart(this.#own, this.#host.clock());
      this.#report = { writer, outbox: new Outbox(path, writer.name) };
    }
    this.#writers = [this.#json, this.#log?.writer, this.#report?.writer].filter((writer) => writer !== undefined);
  }

  #print(lines: readonly string[]): void {
    writeLines(this.#host.settings.stream, lines);
  }
}
