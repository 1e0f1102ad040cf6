import type { MessagePort } from 'node:worker_threads';
import type { Backend, Task, TaskOptions } from '../api/backend.js';
import type { SharedCounter } from '../api/types.js';
import type { Change, EndState, Observer } from '../counter/tally.js';
import { type Clock, realClock } from '../support/clock.js';
import { safeWrite } from '../support/safe-write.js';
import { countsOf, detailsOf, portableOptions, vetPortable } from './portable.js';
import type { Body, Counts, Details } from './protocol.js';

/** Gets one task's changes across, without a message for each. */
export interface Feed {
  /** What the 'open' message carries. */
  readonly counts: Counts;
  counted(): void;
  changed(details: () => Details): void;
  /** Drops what has not been sent. */
  close?(): void;
}

/** The way to the manager: a port, or a child process's channel. */
export interface Transport {
  readonly isOpen: boolean;
  send(body: Body): void;
  feedFor(task: Task): Feed;
  createPort(parentId: number | undefined): MessagePort;
  /** The manager then treats what is still open as it does after a crash. */
  close(): void;
}

class Publisher implements Observer {
  readonly #client: Client;
  readonly #task: Task;
  readonly #feed: Feed;
  #resets = 0;

  constructor(client: Client, task: Task, feed: Feed) {
    this.#client = client;
    this.#task = task;
    this.#feed = feed;
  }

  counted(): void {
    this.#feed.counted();
  }

  changed(_task: unknown, change: Change): void {
    const task = this.#task;
    if (change === 'closing') return;
    if (change === 'reset') this.#resets++;
    if (change === 'reset' || change === 'segments') this.#feed.counted();
    if (change === 'closed') {
      this.#feed.close?.();
      this.#client.closed(task, detailsOf(task, this.#resets));
    } else if (change === 'parent') this.#client.moved(task);
    else if (change !== 'segments') this.#feed.changed(() => detailsOf(task, this.#resets));
  }
}

/** The backend of a worker or child process. Its tasks count here, and are mirrored by the manager. */
export class Client implements Backend {
  readonly clock: Clock = realClock;
  readonly defaults = undefined;
  readonly transport: Transport;
  readonly #tasks = new Set<Task>();

  constructor(transport: Transport) {
    this.transport = transport;
  }

  vet(options: TaskOptions): void {
    vetPortable(options);
  }

  open(task: Task): void {
    const { transport } = this;
    if (!transport.isOpen) return;
    const feed = transport.feedFor(task);
    transport.send({
      type: 'open',
      id: task.id,
      parentId: task.parent?.id,
      options: portableOptions(task),
      counts: feed.counts,
    });
    task.observer = new Publisher(this, task, feed);
    this.#tasks.add(task);
  }

  moved(task: Task): void {
    this.transport.send({ type: 'move', id: task.id, parentId: task.parent?.id });
  }

  closed(task: Task, details: Details): void {
    this.#tasks.delete(task);
    const { id, state, reason } = task;
    this.transport.send({ type: 'close', id, counts: countsOf(task), details, state: state as EndState, reason });
  }

  /** With the manager out of reach, the line still gets out, by this thread's own stdout. */
  log(text: string): void {
    if (this.transport.isOpen) this.transport.send({ type: 'log', text });
    else safeWrite(process.stdout, `${text}\n`);
  }

  createPort(parent: Task | undefined): MessagePort {
    return this.transport.createPort(parent?.id);
  }

  share(): SharedCounter {
    throw new TypeError(
      "footlights: only a counter of the manager's own thread can be shared. Here, use createPort().",
    );
  }

  stop(): void {
    this.transport.close();
    for (const task of [...this.#tasks].reverse()) task.close();
  }
}
