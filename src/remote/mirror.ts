import type { Task } from '../api/backend.js';
import { knownTotal } from '../counter/snapshot.js';
import { aPostfix, aTotal } from '../format/style-rules.js';
import {
  aBoolean,
  aDuration,
  aNumber,
  anIndex,
  anObject,
  aString,
  checkOptions,
  type Rules,
} from '../support/checks.js';
import type { Mailbox } from './mailbox.js';
import type { Counts, Details } from './protocol.js';

const DETAILS_RULES: Rules<Details> = {
  desc: aString,
  total: aTotal,
  postfix: aPostfix,
  fields: anObject,
  isPaused: aBoolean,
  resets: anIndex,
  elapsedMs: aDuration,
  readAt: aNumber,
};

/** The manager's copy of a task that counts elsewhere. */
export class Mirror {
  readonly task: Task;
  counts: Counts;
  mailbox: Mailbox | undefined;
  #resets = 0;

  constructor(task: Task, counts: Counts) {
    this.task = task;
    this.counts = counts;
  }

  /** Brings the task up to date with shared memory, or with the last message. */
  read(): void {
    const { task, counts } = this;
    if (task.isClosed) return;
    const text = this.mailbox?.read();
    if (text !== undefined) this.apply(JSON.parse(text));
    let index = 1;
    for (const name of task.segments?.keys() ?? []) task.segments?.set(name, finite(counts[index++]));
    const count = finite(counts[0]);
    if (count !== task.count) task.set(count);
  }

  apply(given: unknown): void {
    const { task } = this;
    const details = checkOptions<Partial<Details>>('message', given, DETAILS_RULES);
    const { desc = task.desc, total = task.total, postfix = task.postfix } = details;
    const { fields, isPaused = false, resets = 0, elapsedMs = 0, readAt } = details;
    if (task.isClosed) return;
    task.desc = desc;
    task.total = knownTotal(total);
    task.postfix = postfix;
    if (fields) task.options.fields = Object.assign(task.options.fields ?? {}, fields);
    if (resets !== this.#resets) task.reset();
    this.#resets = resets;
    task.setPaused(isPaused);
    this.setElapsed(elapsedMs, isPaused ? undefined : readAt);
    task.notify('text');
  }

  /** A blocked thread reads a message late, and the task has run all that time. */
  setElapsed(elapsedMs: number, readAt: number | undefined): void {
    const lagMs = readAt === undefined ? 0 : Math.max(0, Date.now() - readAt);
    this.task.stopwatch.set(elapsedMs + lagMs, this.task.clock());
  }
}

const finite = (value: unknown): number => (Number.isFinite(value) ? (value as number) : 0);
