import type { MessagePort } from 'node:worker_threads';
import { ProgressHandle } from '../api/progress-handle.js';
import type { Progress } from '../api/types.js';
import { refuse } from '../support/checks.js';
import { isBrowser } from '../support/runtime.js';
import { warnOnce } from '../support/warn.js';
import { PortTransport } from './port-transport.js';
import { ProcessTransport } from './process-transport.js';
import { Sender } from './sender.js';

const transports = new WeakMap<MessagePort, PortTransport>();

function portSender(port: MessagePort): Sender {
  if (typeof port?.postMessage !== 'function' || typeof port.close !== 'function') {
    refuse('the port', 'one from createPort(), sent to the worker in its transferList', port);
  }
  const transport = transports.get(port) ?? new PortTransport(port);
  transports.set(port, transport);
  if (!transport.isOpen)
    warnOnce('closed port', 'connect() was given a port that stop() has closed. Create a new one.');
  return new Sender(transport);
}

let processSender: Sender | undefined;

function connectHere(port: MessagePort | undefined): Progress {
  if (port !== undefined) return new ProgressHandle(portSender(port));
  if (typeof process.send !== 'function') {
    throw new TypeError(
      'footlights: connect() needs the port from manager.createPort(), unless this is a child made by fork() or cluster.',
    );
  }
  if (!processSender?.transport.isOpen) processSender = new Sender(new ProcessTransport());
  return new ProgressHandle(processSender);
}

/** Each copy of the package numbers its counters from 1, so only one of them may speak on a channel: the first. */
const CONNECT_KEY: unique symbol = Symbol.for('footlights.connect.v1');

/** Reports to a manager elsewhere: through `port` in a worker thread, and to the parent in a forked child. */
export function connect(port?: MessagePort): Progress {
  if (isBrowser) throw new TypeError('footlights: counting from other threads or processes needs Node.js.');
  const holder = globalThis as { [CONNECT_KEY]?: typeof connectHere };
  if (!holder[CONNECT_KEY]) Object.defineProperty(holder, CONNECT_KEY, { value: connectHere });
  return (holder[CONNECT_KEY] as typeof connectHere)(port);
}
