import type { CounterSink, RowOptions } from '../../api/counter-sink.js';
import type { CounterModel } from '../../counter/counter-model.js';
import { privateFolder, sweep } from './folder.js';
import { Inbox } from './inbox.js';

/** An inbox for each open counter that has handed out `env()`. */
export class Inboxes {
  readonly #sink: CounterSink;
  readonly #byParent = new Map<CounterModel<RowOptions>, Inbox>();

  constructor(sink: CounterSink) {
    this.#sink = sink;
  }

  get isEmpty(): boolean {
    return this.#byParent.size === 0;
  }

  /** Empty for a counter with no row, and with no folder to write in. */
  env(parent: CounterModel<RowOptions>, isTailed: boolean): Record<string, string> {
    const inbox = parent.observer && (this.#byParent.get(parent) ?? this.#open(parent, isTailed));
    return inbox ? { FOOTLIGHTS_EVENTS: inbox.path } : {};
  }

  read(): void {
    for (const inbox of this.#byParent.values()) inbox.read();
  }

  closeUnder(parent: CounterModel<RowOptions>): void {
    const inbox = this.#byParent.get(parent);
    this.#byParent.delete(parent);
    inbox?.close();
  }

  closeAll(): void {
    for (const parent of this.#byParent.keys()) this.closeUnder(parent);
  }

  #open(parent: CounterModel<RowOptions>, isTailed: boolean): Inbox | undefined {
    const folder = privateFolder();
    const inbox = Inbox.open(this.#sink, { parent, isTailed }, folder);
    if (!inbox) return undefined;
    sweep(folder);
    this.#byParent.set(parent, inbox);
    return inbox;
  }
}
