import type { MessagePort } from 'node:worker_threads';
import type { Backend, Task, TaskOptions } from '../api/backend.js';
import { COUNTER_RULES, STATUS_RULES } from '../api/options.js';
import { abandon, openTask } from '../api/tasks.js';
import {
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
import { Mailbox } from './mailbox.js';
import { Mirror } from './mirror.js';
import { type Greeting, type Message, VERSION } from './protocol.js';

const TASK_RULES: Rules<TaskOptions> = { ...COUNTER_RULES, status: anObject };
const aCountList = rule('a list of counts', (value) => Array.isArray(value) || ArrayBuffer.isView(value));
const anEndState = oneOf('done', 'failed', 'stopped');

export interface LinkOwner {
  readonly backend: Backend;
  log(text: string): void;
  listen(port: MessagePort, parent: Task | undefined): void;
  reopen(port: MessagePort, greeting: Greeting): void;
}

/** The manager's end of one worker's or child's connection. */
export class Link {
  readonly parent: Task | undefined;
  readonly #owner: LinkOwner;
  readonly #onEnd: () => void;
  readonly #mirrors = new Map<number, Mirror>();

  constructor(owner: LinkOwner, parent: Task | undefined, onEnd: () => void) {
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
    for (const mirror of this.#mirrors.values()) {
      try {
        mirror.read();
      } catch (error) {
        reportMalformed(error);
      }
    }
  }

  /** Closes what is still open, children first. */
  abandonTasks(): void {
    this.readMemory();
    const mirrors = [...this.#mirrors.values()].reverse();
    this.#mirrors.clear();
    for (const { task } of mirrors) abandon(task);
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
        this.abandonTasks();
        this.#onEnd();
        return;
      case 'move':
      case 'mailbox':
      case 'sync':
      case 'close': {
        // A task is unknown once its parent here has been closed.
        const mirror = this.#mirrors.get(message.id);
        if (mirror) this.#change(mirror, message);
        return;
      }
      default:
        throw new Error(`its type is ${describe((message as { type: unknown }).type)}`);
    }
  }

  #parentOf(id: number | undefined): Task | undefined {
    return (id === undefined ? undefined : this.#mirrors.get(id)?.task) ?? this.parent;
  }

  #open({ id, parentId, options: given, counts, sentAt }: Extract<Message, { type: 'open' }>): void {
    const options = checkOptions('counter', given, TASK_RULES);
    if (options.status) checkOptions('status', options.status, STATUS_RULES);
    check('its counts', counts, aCountList);
    const mirror = new Mirror(openTask(this.#owner.backend, options, this.#parentOf(parentId)), counts);
    this.#mirrors.set(id, mirror);
    if (Number.isFinite(sentAt)) mirror.setElapsed(0, sentAt);
  }

  #change(mirror: Mirror, message: Extract<Message, { type: 'move' | 'mailbox' | 'sync' | 'close' }>): void {
    const { task } = mirror;
    if (message.type === 'move') task.moveUnder(this.#parentOf(message.parentId));
    else if (message.type === 'mailbox') mirror.mailbox = new Mailbox(message.mailbox);
    else {
      check('its counts', message.counts, aCountList);
      mirror.counts = message.counts;
      if (message.details) {
        mirror.mailbox = undefined;
        mirror.apply(message.details);
      }
      mirror.read();
    }
    if (message.type !== 'close') return;
    check('its state', message.state, anEndState);
    this.#mirrors.delete(message.id);
    if (task.isClosed) return;
    task.stopwatch.pause(task.clock());
    mirror.setElapsed(Number(message.details?.elapsedMs) || 0, undefined);
    task.close(message.state, typeof message.reason === 'string' ? message.reason : null);
  }
}

function reportMalformed(error: unknown): void {
  warnOnce('malformed', `A malformed progress message is ignored: ${causeOf(error)}`);
}
