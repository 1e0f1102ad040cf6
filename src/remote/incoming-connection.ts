import type { MessagePort } from 'node:worker_threads';
import type { CounterSink, RowOptions } from '../api/counter-sink.js';
import { abandon, openModel } from '../api/lifecycle.js';
import { COUNTER_RULES, STATUS_RULES } from '../api/options.js';
import type { CounterOptions } from '../api/types.js';
import type { CounterModel } from '../counter/counter-model.js';
import {
  aBoolean,
  anObject,
  aString,
  check,
  checkOptions,
  describe,
  isRecord,
  oneOf,
  type Rules,
  rule,
} from '../support/checks.js';
import { causeOf, warnOnce } from '../support/warn.js';
import { accountFrom } from './account-copy.js';
import { Mailbox } from './mailbox.js';
import { ModelCopy } from './model-copy.js';
import { type Greeting, type Message, VERSION } from './protocol.js';

const ROW_RULES: Rules<Pick<RowOptions, keyof CounterOptions | 'status' | 'isStep'>> = {
  ...COUNTER_RULES,
  status: anObject,
  isStep: aBoolean,
};
const aCountList = rule('a list of counts', (value) => Array.isArray(value) || ArrayBuffer.isView(value));
const aStateDetail = oneOf('pending', 'skipped', 'warned', 'short');
const anEndState = oneOf('done', 'failed', 'stopped');

export interface ConnectionOwner {
  readonly sink: CounterSink;
  log(text: string): void;
  listen(port: MessagePort, parent: CounterModel<RowOptions> | undefined): void;
  reopen(port: MessagePort, greeting: Greeting): void;
}

/** The manager's end of one worker's or child's connection. */
export class IncomingConnection {
  readonly parent: CounterModel<RowOptions> | undefined;
  readonly #owner: ConnectionOwner;
  readonly #onEnd: () => void;
  readonly #copies = new Map<number, ModelCopy>();

  constructor(owner: ConnectionOwner, parent: CounterModel<RowOptions> | undefined, onEnd: () => void) {
    this.#owner = owner;
    this.parent = parent;
    this.#onEnd = onEnd;
  }

  receive(message: unknown): void {
    try {
      if (!isRecord(message) || message.footlights === undefined) throw new Error(`it is ${describe(message)}`);
      if (message.footlights === VERSION) this.#handle(message as Message);
      else {
        const versions = `version ${describe(message.footlights)} of the protocol, and this manager version ${VERSION}`;
        warnOnce('protocol', `A worker's progress is ignored: it speaks ${versions}. Use one footlights in both.`);
      }
    } catch (error) {
      reportMalformed(error);
    }
  }

  readMemory(): void {
    for (const copy of this.#copies.values()) {
      try {
        copy.read();
      } catch (error) {
        reportMalformed(error);
      }
    }
  }

  /** Closes what is still open, children first. */
  abandonModels(): void {
    this.readMemory();
    const copies = [...this.#copies.values()].reverse();
    this.#copies.clear();
    for (const { model } of copies) abandon(model);
  }

  #handle(message: Message): void {
    switch (message.type) {
      case 'log':
        check('its text', message.text, aString);
        this.#owner.log(message.text);
        return;
      case 'open':
        this.#open(message);
        return;
      case 'port':
        this.#owner.listen(message.port, this.#parentOf(message.parentId));
        return;
      case 'reopen':
        this.#owner.reopen(message.port, message.greeting);
        return;
      case 'end':
        this.abandonModels();
        this.#onEnd();
        return;
      case 'move':
      case 'mailbox':
      case 'sync':
      case 'close': {
        // There is no copy if the manager has closed the counter that the worker's counters were shown under.
        const copy = this.#copies.get(message.id);
        if (copy) this.#change(copy, message);
        return;
      }
      default:
        throw new Error(`its type is ${describe((message as { type: unknown }).type)}`);
    }
  }

  #parentOf(id: number | undefined): CounterModel<RowOptions> | undefined {
    return (id === undefined ? undefined : this.#copies.get(id)?.model) ?? this.parent;
  }

  #open({ id, parentId, options: given, counts, sentAt }: Extract<Message, { type: 'open' }>): void {
    const options = checkOptions('counter', given, ROW_RULES);
    if (options.status) checkOptions('status', options.status, STATUS_RULES);
    check('its counts', counts, aCountList);
    const copy = new ModelCopy(openModel(this.#owner.sink, options, this.#parentOf(parentId)), counts);
    this.#copies.set(id, copy);
    if (Number.isFinite(sentAt) && !options.pending) copy.setElapsed(0, sentAt);
  }

  #change(copy: ModelCopy, message: Extract<Message, { type: 'move' | 'mailbox' | 'sync' | 'close' }>): void {
    const { model } = copy;
    if (message.type === 'move') model.moveUnder(this.#parentOf(message.parentId));
    else if (message.type === 'mailbox') copy.mailbox = new Mailbox(message.mailbox);
    else {
      check('its counts', message.counts, aCountList);
      copy.counts = message.counts;
      if (message.account) model.annotate(accountFrom(message.account));
      if (message.details) {
        copy.mailbox = undefined;
        copy.apply(message.details);
      }
      copy.read();
    }
    if (message.type !== 'close') return;
    check('its state', message.state, anEndState);
    if (message.stateDetail) check('the detail of its state', message.stateDetail, aStateDetail);
    this.#copies.delete(message.id);
    if (model.isClosed) return;
    model.timing.stopwatch.pause(model.clock());
    copy.setElapsed(Number(message.details?.elapsedMs) || 0, undefined);
    model.close(message.state, typeof message.reason === 'string' ? message.reason : null, message.stateDetail ?? null);
  }
}

function reportMalformed(error: unknown): void {
  warnOnce('malformed', `A malformed progress message is ignored: ${causeOf(error)}`);
}
