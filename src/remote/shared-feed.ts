import type { Task } from '../api/backend.js';
import type { Feed, Transport } from './client.js';
import { Mailbox } from './mailbox.js';
import type { Details } from './protocol.js';

/** Writes each change to shared memory, where the manager reads it when it draws. */
export class SharedFeed implements Feed {
  readonly counts: Float64Array;
  readonly #task: Task;
  readonly #transport: Transport;
  #mailbox: Mailbox | undefined;

  constructor(task: Task, transport: Transport) {
    this.#task = task;
    this.#transport = transport;
    this.counts = new Float64Array(new SharedArrayBuffer(8 * (1 + (task.segments?.size ?? 0))));
    this.counted();
  }

  counted(): void {
    const task = this.#task;
    this.counts[0] = task.count;
    if (task.segments === undefined) return;
    let index = 1;
    for (const count of task.segments.values()) this.counts[index++] = count;
  }

  changed(details: () => Details): void {
    const text = JSON.stringify(details());
    if (this.#mailbox?.write(text)) return;
    this.#mailbox = Mailbox.withRoomFor(text);
    this.#mailbox.write(text);
    this.#transport.send({ type: 'mailbox', id: this.#task.id, mailbox: this.#mailbox.buffer });
  }
}
