import { Tally } from '../counter/tally.js';
import { RowFormat } from '../format/row-format.js';
import { type Fields, isWidget } from '../format/widget.js';
import { anObject, check } from '../support/checks.js';
import { Reporter } from '../track/reporter.js';
import type { Backend, Task, TaskOptions } from './backend.js';
import type { Counter } from './types.js';

function checkFormats(options: TaskOptions): void {
  if (options.format !== undefined || options.finishFormat !== undefined) new RowFormat(options);
}

/** Takes over `own`, which must be checked. Whatever can throw comes before the task is seen by anyone. */
export function openTask(backend: Backend, own: TaskOptions, parent: Task | undefined): Task {
  const { defaults } = backend;
  // With spreads, Node 20 gives each result a hidden class of its own, which takes some 180 bytes.
  const options = defaults && !own.status ? Object.assign({}, defaults, own) : own;
  if (options.fields) options.fields = { ...defaults?.fields, ...own.fields };
  if (parent && (parent.isClosed || parent.options.disable)) options.disable = true;
  backend.vet?.(options);
  checkFormats(options);
  const reporter = options.report && new Reporter(options.report, options);
  const task = new Tally(options, backend.clock, parent?.isClosed ? undefined : parent);
  reporter?.watch(task);
  if (!options.disable) backend.open(task);
  return task;
}

/** Closes a task that its owner never closed, so that unfinished work does not look like a success. */
export function abandon(task: Task): void {
  task.close(task.isComplete || task.options.status ? 'done' : 'stopped');
}

export function assignFields(backend: Backend, task: Task, changes: Fields): void {
  check('fields', changes, anObject);
  backend.vet?.({ fields: changes });
  const { options } = task;
  if (Object.values(changes).some(isWidget)) checkFormats({ ...options, fields: { ...options.fields, ...changes } });
  if (task.isClosed) return;
  options.fields = Object.assign(options.fields ?? {}, changes);
  task.notify('fields');
}

/** The task's fields, as an object whose changes are seen. */
export function liveFields(backend: Backend, task: Task): Counter['fields'] {
  task.options.fields ??= {};
  const set = (_target: Fields, name: string | symbol, value?: Fields[string]): boolean => {
    assignFields(backend, task, { [name]: value });
    return true;
  };
  // A template may still name a deleted field, so it stays, as a value that is not known.
  return new Proxy(task.options.fields, { set, deleteProperty: set });
}
