import type { MessagePort } from 'node:worker_threads';
import type { CounterSink, RowOptions } from '../api/counter-sink.js';
import type { SharedCounter } from '../api/types.js';
import type { CounterModel, Observer } from '../counter/counter-model.js';
import type { Change, EndState } from '../counter/model-types.js';
import { type Clock, realClock } from '../support/clock.js';
import { setRealTimer } from '../support/real-timer.js';
import { safeWrite } from '../support/safe-write.js';
import { standardStream } from '../support/standard-streams.js';
import { listenToLibraries } from './events/channel.js';
import { Inboxes } from './events/inboxes.js';
import { checkPortable, countsOf, detailsOf, portableOptions } from './portable.js';
import type { Counts, Details, MessageBody } from './protocol.js';

const POLL_MS = 50;

/** Passes one counter's changes to the manager, without a message for each. */
export interface ChangeWriter {
  /** The counts that go in the 'open' message. If they are in shared memory, the manager keeps reading them. */
  readonly counts: Counts;
  /** True when `counts` keep up with updates even if `counted` is not called. */
  readonly keepsUp?: boolean;
  counted(): void;
  changed(details: () => Details): void;
  /** Drops what has not been sent. */
  close?(): void;
}

/** The way to the manager: a port, or a child process's channel. */
export interface Transport {
  readonly isOpen: boolean;
  readonly Model?: CounterSink['Model'];
  send(body: MessageBody): void;
  writerFor(model: CounterModel<RowOptions>): ChangeWriter;
  createPort(parentId: number | undefined): MessagePort;
  /** Ends the connection. The manager marks the counters that are open and unfinished as stopped. */
  close(): void;
}

class SendingObserver implements Observer {
  readonly #sender: Sender;
  readonly #model: CounterModel<RowOptions>;
  readonly #writer: ChangeWriter;
  #resets = 0;
  #updatesToPass = 0;

  constructor(sender: Sender, model: CounterModel<RowOptions>, writer: ChangeWriter) {
    this.#sender = sender;
    this.#model = model;
    this.#writer = writer;
  }

  counted(): void {
    this.#writer.counted();
    if (this.#writer.keepsUp) this.#model.skip = this.#model.sampleUnwatched();
    else if (--this.#updatesToPass < 0) this.#updatesToPass = this.#model.sampleUnwatched();
  }

  changed(_model: unknown, change: Change): void {
    const model = this.#model;
    if (change === 'reset') this.#resets++;
    if (change === 'reset' || change === 'segments') this.#writer.counted();
    if (change === 'closed') {
      this.#writer.close?.();
      this.#sender.closed(model, detailsOf(model, this.#resets));
    } else if (change === 'closing') this.#sender.inboxes.closeUnder(model);
    else if (change === 'parent') this.#sender.moved(model);
    else if (change === 'items') this.#sendAccount();
    else if (change !== 'segments') this.#writer.changed(() => detailsOf(model, this.#resets));
  }

  /** Beside the details and not in them, where a manager of version 0.2.0 would refuse it. */
  #sendAccount(): void {
    const { id, account } = this.#model;
    const { counts } = this.#writer;
    this.#sender.transport.send({ type: 'sync', id, counts, details: undefined, account: { items: account.items } });
  }
}

/** The sink of a worker or child process. Its models count here, and are copied by the manager. */
export class Sender implements CounterSink {
  readonly clock: Clock = realClock;
  readonly defaults = undefined;
  readonly isRemote = true;
  readonly transport: Transport;
  readonly inboxes: Inboxes = new Inboxes(this);
  readonly #models = new Set<CounterModel<RowOptions>>();

  constructor(transport: Transport) {
    this.transport = transport;
  }

  get Model(): CounterSink['Model'] {
    return this.transport.Model;
  }

  validate(options: RowOptions): void {
    checkPortable(options);
  }

  open(model: CounterModel<RowOptions>): void {
    const { transport } = this;
    if (!transport.isOpen) return;
    const writer = transport.writerFor(model);
    transport.send({
      type: 'open',
      id: model.id,
      parentId: model.parent?.id,
      options: portableOptions(model),
      counts: writer.counts,
    });
    model.observer = new SendingObserver(this, model, writer);
    this.#models.add(model);
    if (model.options.isStep) listenToLibraries();
  }

  openSummand(model: CounterModel<RowOptions>): void {
    this.open(model);
  }

  moved(model: CounterModel<RowOptions>): void {
    this.transport.send({ type: 'move', id: model.id, parentId: model.parent?.id });
  }

  closed(model: CounterModel<RowOptions>, details: Details): void {
    this.#models.delete(model);
    const { id, state, stateDetail, reason, account } = model;
    this.transport.send({
      type: 'close',
      id,
      counts: countsOf(model),
      details,
      state: state as EndState,
      stateDetail,
      reason,
      account,
    });
  }

  /** With the manager out of reach, the line still gets out, by this thread's own stdout. */
  log(text: string): void {
    if (this.transport.isOpen) this.transport.send({ type: 'log', text });
    else safeWrite(standardStream(1), `${text}\n`);
  }

  createPort(parent: CounterModel<RowOptions> | undefined): MessagePort {
    return this.transport.createPort(parent?.id);
  }

  env(parent: CounterModel<RowOptions>, isTailed: boolean): Record<string, string> {
    if (this.inboxes.isEmpty) setRealTimer(this.#poll, POLL_MS);
    return this.inboxes.env(parent, isTailed);
  }

  readonly #poll = (): void => {
    this.inboxes.read();
    if (!this.inboxes.isEmpty) setRealTimer(this.#poll, POLL_MS);
  };

  share(): SharedCounter {
    throw new TypeError(
      "footlights: only a counter of the manager's own thread can be shared. Here, use createPort().",
    );
  }

  stop(): void {
    this.transport.close();
    for (const model of [...this.#models].reverse()) model.cutShort();
  }
}
