import type { MessagePort } from 'node:worker_threads';
import { ProgressHandle } from '../api/progress-handle.js';
import type { Progress } from '../api/types.js';
import { refuse } from '../support/checks.js';
import { warnOnce } from '../support/warn.js';
import { Client } from './client.js';
import { PortTransport } from './port-transport.js';
import { ProcessTransport } from './process-transport.js';

/** A program may hold on to a port and connect to it again, so the latest unused ones are left open. */
const SPARED_PORTS = 64;

const transports = new WeakMap<MessagePort, PortTransport>();
const reused = new WeakSet<PortTransport>();
const unused = new Set<PortTransport>();

// An open port is never collected, so with one port for each task a pool would leak those that are not stopped.
const finalizer = new FinalizationRegistry<PortTransport>((transport) => {
  if (transport.isOpen && !reused.has(transport)) unused.add(transport);
  for (const oldest of unused) {
    if (unused.size <= SPARED_PORTS) break;
    unused.delete(oldest);
    oldest.close();
  }
});

function portClient(port: MessagePort): Client {
  if (typeof port?.postMessage !== 'function' || typeof port.close !== 'function') {
    refuse('the port', 'one from createPort(), sent to the worker in its transferList', port);
  }
  const known = transports.get(port);
  const transport = known ?? new PortTransport(port);
  const client = new Client(transport);
  if (known) {
    reused.add(known);
    unused.delete(known);
    if (!known.isOpen) warnOnce('closed port', 'connect() was given a port that stop() has closed. Create a new one.');
  } else {
    transports.set(port, transport);
    finalizer.register(client, transport);
  }
  return client;
}

let processClient: Client | undefined;

/** Reports to a manager elsewhere: through `port` in a worker thread, and to the parent in a forked child. */
export function connect(port?: MessagePort): Progress {
  if (port !== undefined) return new ProgressHandle(portClient(port));
  if (typeof process.send !== 'function') {
    throw new TypeError(
      'footlights: connect() needs the port from manager.createPort(), unless this is a child made by fork() or cluster.',
    );
  }
  if (!processClient?.transport.isOpen) processClient = new Client(new ProcessTransport());
  return new ProgressHandle(processClient);
}
