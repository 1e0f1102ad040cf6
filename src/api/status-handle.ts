import type { CounterModel } from '../counter/counter-model.js';
import { aString, check } from '../support/checks.js';
import type { CounterSink, RowOptions } from './counter-sink.js';
import { assignFields, liveFields } from './fields.js';
import { STATUS_RULES } from './options.js';
import { guardOptions } from './restyle.js';
import type { Status } from './types.js';

export class StatusHandle implements Status {
  readonly #sink: CounterSink;
  readonly #model: CounterModel<RowOptions>;

  constructor(sink: CounterSink, model: CounterModel<RowOptions>) {
    this.#sink = sink;
    this.#model = model;
  }

  get text(): string {
    return this.#model.desc;
  }

  set text(text: string) {
    check('text', text, aString);
    this.#model.edit('desc', text);
  }

  get fields(): Status['fields'] {
    return liveFields(this.#sink, this.#model);
  }

  set fields(changes: Status['fields']) {
    assignFields(this.#sink, this.#model, changes);
  }

  refresh(): void {
    this.#model.notify('refresh');
  }

  close(): void {
    this.#model.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}

guardOptions(StatusHandle.prototype, [...Object.keys(STATUS_RULES), 'desc']);
