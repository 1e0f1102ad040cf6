import type { MessagePort } from 'node:worker_threads';
import { builtins } from '../support/builtins.js';
import { MirroredModel } from './mirrored-model.js';
import { type Greeting, type MessageBody, toMessage } from './protocol.js';
import type { ChangeWriter, Transport } from './sender.js';
import { SharedMemoryWriter } from './shared-memory-writer.js';

// An open port is never collected, so a pool with one port for each job would leak those that are not stopped.
// Finalizers are no help: a busy pool's thread may never return to its event loop. So a thread closes its idle
// ports beyond this many, and opens one again if it is used after all.
const MAX_PORTS = 64;

/** The transports that hold a port, the oldest first. */
const holders = new Set<PortTransport>();
/** For each receiver, a port that stays open, to ask for others through. */
const lastingPorts = new Map<number, MessagePort>();

function post(port: MessagePort, body: MessageBody): void {
  port.postMessage(toMessage(body), 'port' in body ? [body.port] : undefined);
}

function openPortThrough(through: MessagePort, greeting: Greeting): MessagePort {
  const { port1, port2 } = new (builtins.threads().MessageChannel)();
  post(through, { type: 'reopen', greeting, port: port1 });
  return port2;
}

export class PortTransport implements Transport {
  readonly Model: typeof MirroredModel = MirroredModel;
  isOpen = true;
  #port: MessagePort | undefined;
  #greeting: Greeting | undefined;
  #openModels = 0;

  constructor(port: MessagePort) {
    this.#hold(port);
  }

  send(body: MessageBody): void {
    if (!this.isOpen) return;
    if (body.type === 'open') this.#openModels++;
    if (body.type === 'close') this.#openModels--;
    post(this.#port ?? this.#reopen(), body);
  }

  writerFor(model: MirroredModel): ChangeWriter {
    return new SharedMemoryWriter(model, this);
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
    // Check two old ports for each new one, so that idle ports are reached even when some are in use.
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
    if (this.#openModels > 0) holders.add(this);
    else {
      if (!lastingPorts.has(hostId)) lastingPorts.set(hostId, openPortThrough(port, { hostId, parentId: undefined }));
      this.#letGo();
    }
  }

  #reopen(): MessagePort {
    const greeting = this.#greeting as Greeting;
    return this.#hold(openPortThrough(lastingPorts.get(greeting.hostId) as MessagePort, greeting));
  }

  #letGo(): void {
    holders.delete(this);
    // Closing takes effect only once this thread's event loop turns, and the message at once.
    if (this.#port) post(this.#port, { type: 'end' });
    this.#port?.close();
    this.#port = undefined;
  }
}
