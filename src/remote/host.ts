import type { ChildProcess } from 'node:child_process';
import type { MessagePort } from 'node:worker_threads';
import type { Backend, Task } from '../api/backend.js';
import type { SharedCounter } from '../api/types.js';
import { builtins } from '../support/builtins.js';
import { isRecord, refuse } from '../support/checks.js';
import { isNode } from '../support/runtime.js';
import { Link, type LinkOwner } from './link.js';
import { type Greeting, IPC_COMMAND } from './protocol.js';
import { shareTask } from './shared-counter.js';

export interface HostBackend extends Backend {
  /** While it is, logged lines wait. */
  readonly isSuspended: boolean;
}

const attached = new WeakSet<object>();

/** The manager's side of all its workers, child processes and shared counters. */
export class Host implements LinkOwner {
  readonly backend: HostBackend;
  /** Each link, with its port unless it is a child's. */
  readonly #links = new Map<Link, MessagePort | undefined>();
  readonly #linksUnder = new Map<Task, Set<Link>>();
  readonly #shared = new Set<Task>();
  readonly #id = Math.random();
  /** The open tasks that have had a port, by their ids. */
  readonly #parents = new Map<number | undefined, Task>();
  #heldLines: string[] = [];
  #isDraining = false;
  /** A message can cause a frame, and a frame gathers messages: the first must be finished before the next. */
  #isReceiving = false;

  constructor(backend: HostBackend) {
    this.backend = backend;
  }

  get isBusy(): boolean {
    return this.#links.size > 0 || this.#heldLines.length > 0;
  }

  createPort(parent: Task | undefined): MessagePort {
    const { port1, port2 } = new (builtins.threads().MessageChannel)();
    this.listen(port1, parent);
    return port2;
  }

  listen(port: MessagePort, parent: Task | undefined): void {
    const link = new Link(this, parent, () => {
      this.#forget(link);
      port.close();
    });
    port.on('message', (message) => this.#receive(link, message));
    port.on('messageerror', (error) => this.#receive(link, error));
    port.on('close', () => this.#forget(link));
    port.unref();
    port.postMessage({ hostId: this.#id, parentId: parent?.id } satisfies Greeting);
    if (parent?.observer) this.#parents.set(parent.id, parent);
    this.#remember(link, port);
  }

  reopen(port: MessagePort, { parentId }: Greeting): void {
    this.listen(port, this.#parents.get(parentId));
  }

  attach(target: unknown, parent: Task | undefined): void {
    const child = ((target as { process?: unknown } | null)?.process ?? target) as ChildProcess | null;
    if (typeof child?.send !== 'function' || typeof child.on !== 'function') {
      refuse('the child', 'a process from fork(), or a cluster worker', target);
    }
    if (attached.has(child) || !child.connected) return;
    attached.add(child);
    // A child may stop one connection and make another, so only the end of its channel ends the link.
    const link = new Link(this, parent, () => {});
    const isInternal = isNode();
    child.on(isInternal ? 'internalMessage' : 'message', (message: unknown) => {
      const isOurs = isRecord(message) && (isInternal ? message.cmd === IPC_COMMAND : 'footlights' in message);
      if (isOurs) this.#receive(link, message);
    });
    child.prependOnceListener('disconnect', () => this.#forget(link));
    this.#remember(link, undefined);
  }

  share(task: Task): SharedCounter {
    if (task.observer) this.#shared.add(task);
    return shareTask(task);
  }

  log(text: string): void {
    this.#heldLines.push(text);
    if (!this.#isDraining) this.#releaseLines();
  }

  /** Takes in all that has been sent and counted so far. */
  gather(): void {
    this.#releaseLines();
    for (const link of this.#links.keys()) {
      this.#drain(link);
      link.readMemory();
    }
    for (const task of this.#shared) task.pull?.();
  }

  /** For a task that is about to close. Links stay open, because lines may still come. */
  closeUnder(task: Task): void {
    this.#shared.delete(task);
    this.#parents.delete(task.id);
    for (const link of this.#linksUnder.get(task) ?? []) {
      this.#drain(link);
      link.abandonTasks();
    }
  }

  closeAll(): void {
    this.gather();
    for (const link of [...this.#links.keys()].reverse()) link.abandonTasks();
  }

  #releaseLines(): void {
    if (this.#heldLines.length === 0 || this.backend.isSuspended) return;
    const lines = this.#heldLines;
    this.#heldLines = [];
    this.backend.log(lines.join('\n'));
  }

  #receive(link: Link, message: unknown): void {
    this.#isReceiving = true;
    link.receive(message);
    this.#isReceiving = false;
  }

  #drain(link: Link): void {
    const port = this.#links.get(link);
    if (port === undefined || this.#isReceiving) return;
    const { receiveMessageOnPort } = builtins.threads();
    const startedAt = Date.now();
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
      // A run of lines becomes one write.
      this.#isDraining = next.message?.type === 'log';
      if (!this.#isDraining) this.#releaseLines();
      this.#receive(link, next.message);
      // A worker can send faster than we can read, so what it sends meanwhile waits for the next time.
      if (next.message?.sentAt > startedAt || !this.#links.has(link)) break;
    }
    this.#isDraining = false;
    this.#releaseLines();
  }

  #remember(link: Link, port: MessagePort | undefined): void {
    this.#links.set(link, port);
    if (link.parent) this.#linksUnder.set(link.parent, (this.#linksUnder.get(link.parent) ?? new Set()).add(link));
  }

  #forget(link: Link): void {
    if (!this.#links.delete(link)) return;
    const siblings = link.parent && this.#linksUnder.get(link.parent);
    if (link.parent && siblings?.delete(link) && siblings.size === 0) this.#linksUnder.delete(link.parent);
    link.abandonTasks();
  }
}
