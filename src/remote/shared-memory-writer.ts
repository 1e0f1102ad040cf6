import { Mailbox } from './mailbox.js';
import type { MirroredModel } from './mirrored-model.js';
import type { Details } from './protocol.js';
import type { ChangeWriter, Transport } from './sender.js';

/** Writes each change to shared memory, where the manager reads it when it draws. */
export class SharedMemoryWriter implements ChangeWriter {
  readonly counts: Float64Array;
  readonly #model: MirroredModel;
  readonly #transport: Transport;
  #mailbox: Mailbox | undefined;

  constructor(model: MirroredModel, transport: Transport) {
    this.#model = model;
    this.#transport = transport;
    this.counts = new Float64Array(new SharedArrayBuffer(8 * (1 + (model.segments?.size ?? 0))));
    model.mirror = this.counts;
    this.counted();
  }

  get keepsUp(): boolean {
    return this.#model.segments === undefined;
  }

  counted(): void {
    const model = this.#model;
    this.counts[0] = model.count;
    if (model.segments === undefined) return;
    let index = 1;
    for (const count of model.segments.values()) this.counts[index++] = count;
  }

  changed(details: () => Details): void {
    const text = JSON.stringify(details());
    if (this.#mailbox?.write(text)) return;
    this.#mailbox = Mailbox.withRoomFor(text);
    this.#mailbox.write(text);
    this.#transport.send({ type: 'mailbox', id: this.#model.id, mailbox: this.#mailbox.buffer });
  }
}
