import { aString, check } from '../support/checks.js';
import type { Backend, Task } from './backend.js';
import { assignFields, liveFields } from './tasks.js';
import type { Status } from './types.js';

export class StatusHandle implements Status {
  readonly #backend: Backend;
  readonly #task: Task;

  constructor(backend: Backend, task: Task) {
    this.#backend = backend;
    this.#task = task;
  }

  get text(): string {
    return this.#task.desc;
  }

  set text(text: string) {
    check('text', text, aString);
    this.#task.edit('desc', text);
  }

  get fields(): Status['fields'] {
    return liveFields(this.#backend, this.#task);
  }

  set fields(changes: Status['fields']) {
    assignFields(this.#backend, this.#task, changes);
  }

  refresh(): void {
    this.#task.notify('refresh');
  }

  close(): void {
    this.#task.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
