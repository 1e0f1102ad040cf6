import type { ChildProcess } from 'node:child_process';
import type { MessagePort } from 'node:worker_threads';
import type { CounterSink, RowOptions } from '../api/counter-sink.js';
import type { SharedCounter } from '../api/types.js';
import type { CounterModel } from '../counter/counter-model.js';
import { builtins } from '../support/builtins.js';
import { isRecord, refuse } from '../support/checks.js';
import { isNode } from '../support/runtime.js';
import { Inboxes } from './events/inboxes.js';
import { type ConnectionOwner, IncomingConnection } from './incoming-connection.js';
import { type Greeting, IPC_COMMAND } from './protocol.js';
import { shareModel } from './shared-counter.js';

export interface ReceiverSink extends CounterSink {
  /** True during `manager.suspend()`. Workers' logged lines then wait. */
  readonly isSuspended: boolean;
}

const attached = new WeakSet<object>();

/** The manager's side of all its workers, descendants and shared counters. */
export class Receiver implements ConnectionOwner {
  readonly sink: ReceiverSink;
  readonly inboxes: Inboxes;
  /** Each connection, with its port unless it is a child's. */
  readonly #connections = new Map<IncomingConnection, MessagePort | undefined>();
  readonly #connectionsUnder = new Map<CounterModel<RowOptions>, Set<IncomingConnection>>();
  readonly #shared = new Set<CounterModel<RowOptions>>();
  readonly #id = Math.random();
  /** The open counters that `createPort()` was called on, by id, for workers that reopen a port. */
  readonly #parents = new Map<number | undefined, CounterModel<RowOptions>>();
  #heldLines: string[] = [];
  #isDraining = false;
  /** The connections that are in the middle of a message, which must be finished before their next. */
  readonly #receiving = new Set<IncomingConnection>();

  constructor(sink: ReceiverSink) {
    this.sink = sink;
    this.inboxes = new Inboxes(sink);
  }

  get isBusy(): boolean {
    return this.#connections.size > 0 || this.#heldLines.length > 0;
  }

  createPort(parent: CounterModel<RowOptions> | undefined): MessagePort {
    const { port1, port2 } = new (builtins.threads().MessageChannel)();
    this.listen(port1, parent);
    return port2;
  }

  listen(port: MessagePort, parent: CounterModel<RowOptions> | undefined): void {
    const connection = new IncomingConnection(this, parent, () => {
      this.#forget(connection);
      port.close();
    });
    port.on('message', (message) => this.#receive(connection, message));
    port.on('messageerror', (error) => this.#receive(connection, error));
    port.on('close', () => this.#forget(connection));
    port.unref();
    port.postMessage({ hostId: this.#id, parentId: parent?.id } satisfies Greeting);
    if (parent?.observer) this.#parents.set(parent.id, parent);
    this.#remember(connection, port);
  }

  reopen(port: MessagePort, { parentId }: Greeting): void {
    this.listen(port, this.#parents.get(parentId));
  }

  attach(target: unknown, parent: CounterModel<RowOptions> | undefined): void {
    const child = ((target as { process?: unknown } | null)?.process ?? target) as ChildProcess | null;
    if (typeof child?.send !== 'function' || typeof child.on !== 'function') {
      refuse('the child', 'a process from fork(), or a cluster worker', target);
    }
    if (attached.has(child) || !child.connected) return;
    attached.add(child);
    // A child may call `stop()` and then `connect()` again, so we listen until its IPC channel closes.
    const connection = new IncomingConnection(this, parent, () => {});
    const isInternal = isNode();
    child.on(isInternal ? 'internalMessage' : 'message', (message: unknown) => {
      const isOurs = isRecord(message) && (isInternal ? message.cmd === IPC_COMMAND : 'footlights' in message);
      if (isOurs) this.#receive(connection, message);
    });
    child.prependOnceListener('disconnect', () => this.#forget(connection));
    this.#remember(connection, undefined);
  }

  share(model: CounterModel<RowOptions>): SharedCounter {
    if (model.observer) this.#shared.add(model);
    return shareModel(model);
  }

  log(text: string): void {
    this.#heldLines.push(text);
    if (!this.#isDraining) this.#releaseLines();
  }

  /** Takes in all that has been sent and counted so far. */
  gather(): void {
    this.#releaseLines();
    for (const connection of this.#connections.keys()) {
      // A message can cause a frame, and a frame gathers.
      if (this.#receiving.size === 0) this.#drain(connection);
      connection.readMemory();
    }
    this.inboxes.read();
    for (const model of this.#shared) model.pull?.();
  }

  /** Closes workers' counters under one that is about to close. Connections stay open: logged lines may still come. */
  closeUnder(model: CounterModel<RowOptions>): void {
    this.#shared.delete(model);
    this.#parents.delete(model.id);
    this.inboxes.closeUnder(model);
    for (const connection of this.#connectionsUnder.get(model) ?? []) {
      this.#drain(connection);
      connection.abandonModels();
    }
  }

  closeAll(): void {
    this.gather();
    this.inboxes.closeAll();
    for (const connection of [...this.#connections.keys()].reverse()) connection.abandonModels();
  }

  #releaseLines(): void {
    if (this.#heldLines.length === 0 || this.sink.isSuspended) return;
    const lines = this.#heldLines;
    this.#heldLines = [];
    this.sink.log(lines.join('\n'));
  }

  #receive(connection: IncomingConnection, message: unknown): void {
    this.#receiving.add(connection);
    connection.receive(message);
    this.#receiving.delete(connection);
  }

  #drain(connection: IncomingConnection): void {
    const port = this.#connections.get(connection);
    if (port === undefined || this.#receiving.has(connection)) return;
    const { receiveMessageOnPort } = builtins.threads();
    const startedAt = Date.now();
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
      // A run of lines becomes one write.
      this.#isDraining = next.message?.type === 'log';
      if (!this.#isDraining) this.#releaseLines();
      this.#receive(connection, next.message);
      // A worker can send faster than we can read, so what it sends meanwhile waits for the next time.
      if (next.message?.sentAt > startedAt || !this.#connections.has(connection)) break;
    }
    this.#isDraining = false;
    this.#releaseLines();
  }

  #remember(connection: IncomingConnection, port: MessagePort | undefined): void {
    this.#connections.set(connection, port);
    if (connection.parent)
      this.#connectionsUnder.set(
        connection.parent,
        (this.#connectionsUnder.get(connection.parent) ?? new Set()).add(connection),
      );
  }

  #forget(connection: IncomingConnection): void {
    if (!this.#connections.delete(connection)) return;
    const siblings = connection.parent && this.#connectionsUnder.get(connection.parent);
    if (connection.parent && siblings?.delete(connection) && siblings.size === 0)
      this.#connectionsUnder.delete(connection.parent);
    connection.abandonModels();
  }
}
