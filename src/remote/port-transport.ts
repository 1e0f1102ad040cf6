import type { MessagePort } from 'node:worker_threads';
import type { Task } from '../api/backend.js';
import { builtins } from '../support/builtins.js';
import type { Feed, Transport } from './client.js';
import { type Body, type Greeting, seal } from './protocol.js';
import { SharedFeed } from './shared-feed.js';

// An open port is never collected, so a pool with one port for each task would leak those that are not stopped.
// Finalizers are no help: a busy pool's thread may never return to its event loop. So a thread closes its idle
// ports beyond this many, and opens one again if it is used after all.
const MAX_PORTS = 64;

/** The transports that hold a port, the oldest first. */
const holders = new Set<PortTransport>();
/** For each host, a port that stays open, to ask for others through. */
const anchors = new Map<number, MessagePort>();

function post(port: MessagePort, body: Body): void {
  port.postMessage(seal(body), 'port' in body ? [body.port] : undefined);
}

function branchOff(trunk: MessagePort, greeting: Greeting): MessagePort {
  const { port1, port2 } = new (builtins.threads().MessageChannel)();
  post(trunk, { type: 'reopen', greeting, port: port1 });
  return port2;
}

export class PortTransport implements Transport {
  isOpen = true;
  #port: MessagePort | undefined;
  #greeting: Greeting | undefined;
  #openTasks = 0;

  constructor(port: MessagePort) {
    this.#hold(port);
  }

  send(body: Body): void {
    if (!this.isOpen) return;
    if (body.type === 'open') this.#openTasks++;
    if (body.type === 'close') this.#openTasks--;
    post(this.#port ?? this.#reopen(), body);
  }

  feedFor(task: Task): Feed {
    return new SharedFeed(task, this);
  }

  createPort(parentId: number | undefined): MessagePort {
    const { port1, port2 } = new (builtins.threads().MessageChannel)();
    this.send({ type: 'port', parentId, port: port1 });
    return port2;
  }

  close(): void {
    this.isOpen = false;
    this.#letGo();
  }

  #hold(port: MessagePort): MessagePort {
    this.#port = port;
    // Two for each new one, so that those in use cannot keep the idle ones from their turn.
    for (let turn = 0; turn < 2 && holders.size >= MAX_PORTS; turn++) {
      const [oldest] = holders;
      (oldest as PortTransport).#restIfIdle();
    }
    holders.add(this);
    return port;
  }

  #restIfIdle(): void {
    const port = this.#port as MessagePort;
    holders.delete(this);
    this.#greeting ??= builtins.threads().receiveMessageOnPort(port)?.message;
    // With no greeting the port is closed already, or is not a manager's.
    if (typeof this.#greeting?.hostId !== 'number') return;
    const { hostId } = this.#greeting;
    if (this.#openTasks > 0) holders.add(this);
    else {
      if (!anchors.has(hostId)) anchors.set(hostId, branchOff(port, { hostId, parentId: undefined }));
      this.#letGo();
    }
  }

  #reopen(): MessagePort {
    const greeting = this.#greeting as Greeting;
    return this.#hold(branchOff(anchors.get(greeting.hostId) as MessagePort, greeting));
  }

  #letGo(): void {
    holders.delete(this);
    // Closing takes effect only once this thread's event loop turns, and the message at once.
    if (this.#port) post(this.#port, { type: 'end' });
    this.#port?.close();
    this.#port = undefined;
  }
}
