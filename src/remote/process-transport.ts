import type { MessagePort } from 'node:worker_threads';
import type { Task } from '../api/backend.js';
import { isNode } from '../support/runtime.js';
import type { Feed, Transport } from './client.js';
import { countsOf } from './portable.js';
import { type Body, type Details, IPC_COMMAND, seal } from './protocol.js';

const SYNC_MS = 50;
const MAX_SYNC_MS = 5000;
const ignore = (): void => {};

/** Processes share no memory, so changes are gathered and sent a few times a second. */
export class ProcessTransport implements Transport {
  /** The tasks that have changed, each with its details if those have too. */
  readonly #unsent = new Map<Task, (() => Details) | undefined>();
  #isClosed = false;
  #intervalMs = SYNC_MS;
  #syncAt = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor() {
    process.on('exit', this.#sync);
  }

  get isOpen(): boolean {
    return !this.#isClosed && process.connected;
  }

  send(body: Body): boolean {
    if (!this.isOpen) return false;
    const message = isNode() ? { cmd: IPC_COMMAND, ...seal(body) } : seal(body);
    // Without a callback, a channel that has just closed would raise an 'error' event.
    return process.send?.(message, undefined, undefined, ignore) ?? false;
  }

  feedFor(task: Task): Feed {
    return {
      counts: countsOf(task),
      counted: () => this.#note(task, this.#unsent.get(task)),
      changed: (details) => this.#note(task, details),
      close: () => void this.#unsent.delete(task),
    };
  }

  createPort(): MessagePort {
    throw new TypeError(
      'footlights: a port cannot reach another process. Send the counts to this thread, and count here.',
    );
  }

  close(): void {
    this.#sync();
    this.send({ type: 'end' });
    this.#isClosed = true;
    process.removeListener('exit', this.#sync);
  }

  #note(task: Task, details: (() => Details) | undefined): void {
    this.#unsent.set(task, details);
    const now = task.clock();
    if (now >= this.#syncAt) {
      this.#sync();
      this.#syncAt = now + this.#intervalMs;
    } else if (this.#timer === undefined) {
      this.#timer = setTimeout(this.#sync, this.#syncAt - now);
      this.#timer.unref?.();
    }
  }

  readonly #sync = (): void => {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    let isKeepingUp = true;
    for (const [task, details] of this.#unsent) {
      isKeepingUp = this.send({ type: 'sync', id: task.id, counts: countsOf(task), details: details?.() });
    }
    this.#unsent.clear();
    this.#intervalMs = isKeepingUp ? SYNC_MS : Math.min(2 * this.#intervalMs, MAX_SYNC_MS);
  };
}
