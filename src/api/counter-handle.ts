import type { MessagePort } from 'node:worker_threads';
import { knownTotal, type Postfix, type Snapshot } from '../counter/snapshot.js';
import { unlimitedSurface } from '../format/format-line.js';
import { RowFormat } from '../format/row-format.js';
import { aFormat, aPostfix, aTotal } from '../format/style-rules.js';
import type { Format } from '../format/widget.js';
import { aNumber, aString, check, refuse } from '../support/checks.js';
import { messageOf } from '../support/warn.js';
import type { LoopOpener } from '../track/loop.js';
import { trackItems } from '../track/loops.js';
import type { Backend, Task } from './backend.js';
import { counterOptionsOf } from './options.js';
import { checkHolds, checkSegment } from './segments.js';
import { assignFields, liveFields, openTask } from './tasks.js';
import type { AsyncTracked, Counter, CounterOptions, Segment, SharedCounter, Tracked, TrackOptions } from './types.js';

export function loopOpener(backend: Backend, parent: Task | undefined): LoopOpener {
  return {
    family: backend,
    open(options, host) {
      const task = openTask(backend, options, parent ?? host);
      return { task, counter: new CounterHandle(backend, task) };
    },
  };
}

function defaultAmount(amount: unknown): number {
  return amount === undefined ? 1 : refuse('the amount of an update', 'a finite number', amount);
}

/** The counter that users hold: it checks their input and passes it to the task. */
export class CounterHandle implements Counter {
  readonly #backend: Backend;
  // Declared only: the optimizer takes a field that is set once as a constant, and a #field is always set twice.
  declare private readonly task: Task;

  constructor(backend: Backend, task: Task) {
    this.#backend = backend;
    Object.defineProperty(this, 'task', { value: task });
  }

  /** Undefined unless `value` is a counter of this backend's. */
  static taskOf(value: unknown, backend: Backend): Task | undefined {
    const isHandle = typeof value === 'object' && value !== null && #backend in value;
    return isHandle && value.#backend === backend ? value.task : undefined;
  }

  // A default parameter would put two more jumps into users' hot loops.
  update(amount?: number): void {
    this.task.add(Number.isFinite(amount) ? (amount as number) : defaultAmount(amount));
  }

  set(count: number): void {
    check('the count', count, aNumber);
    this.task.pull?.();
    this.task.set(count);
  }

  get count(): number {
    this.task.pull?.();
    return this.task.count;
  }

  get total(): number | null {
    return this.task.total;
  }

  set total(total: number | null) {
    check('total', total, aTotal);
    this.task.edit('total', knownTotal(total));
  }

  get desc(): string {
    return this.task.desc;
  }

  set desc(desc: string) {
    check('desc', desc, aString);
    this.task.edit('desc', desc);
  }

  get postfix(): Postfix {
    return this.task.postfix;
  }

  set postfix(postfix: Postfix) {
    check('postfix', postfix, aPostfix);
    this.#backend.vet?.({ postfix });
    this.task.edit('postfix', postfix);
  }

  get fields(): Counter['fields'] {
    return liveFields(this.#backend, this.task);
  }

  set fields(changes: Counter['fields']) {
    assignFields(this.#backend, this.task, changes);
  }

  reset(total?: never): void {
    if (typeof total === 'number') throw new TypeError('footlights: reset() takes no total. Assign counter.total.');
    this.task.reset();
  }

  pause(): void {
    this.task.setPaused(true);
  }

  resume(): void {
    this.task.setPaused(false);
  }

  refresh(): void {
    this.task.notify('refresh');
  }

  close(): void {
    this.task.close();
  }

  fail(reason?: unknown): void {
    this.task.close('failed', reason === undefined || reason === null ? null : messageOf(reason));
  }

  [Symbol.dispose](): void {
    this.close();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Snapshot {
    return this.snapshot();
  }

  snapshot(): Snapshot {
    this.task.pull?.();
    return this.task.snapshot();
  }

  render(format?: Format): string {
    if (format !== undefined) check('the format', format, aFormat);
    const { options } = this.task;
    const style = format === undefined ? options : { ...options, format, finishFormat: undefined };
    return new RowFormat(style).render(this.snapshot(), unlimitedSurface(0));
  }

  segment(name: string): Segment {
    const task = this.task;
    checkSegment(name, task.segments);
    return {
      update(amount = 1) {
        check('the amount of an update', amount, aNumber);
        task.addToSegment(name, amount);
        task.add(amount);
      },
    };
  }

  move(from: string | null, to: string | null, amount = 1): void {
    const task = this.task;
    for (const name of [from, to]) if (name !== null) checkSegment(name, task.segments);
    check('the amount to move', amount, aNumber);
    task.pull?.();
    if (!task.isClosed) checkHolds(task, amount < 0 ? to : from, Math.abs(amount));
    if (from !== null) task.addToSegment(from, -amount);
    if (to !== null) task.addToSegment(to, amount);
    task.notify('segments');
  }

  counter(first?: CounterOptions | number | null, desc?: string): Counter {
    return new CounterHandle(this.#backend, openTask(this.#backend, counterOptionsOf(first, desc), this.task));
  }

  track<Item>(items: Iterable<Item>, options?: TrackOptions<Item>): Tracked<Item>;
  track<Item>(items: AsyncIterable<Item>, options?: TrackOptions<Item>): AsyncTracked<Item>;
  track(items: unknown, options?: unknown): Tracked<unknown> | AsyncTracked<unknown> {
    return trackItems(loopOpener(this.#backend, this.task), items, options);
  }

  createPort(): MessagePort {
    return this.#backend.createPort(this.task);
  }

  share(): SharedCounter {
    return this.#backend.share(this.task);
  }
}
