import type { RowOptions } from '../../api/counter-sink.js';
import type { CounterModel } from '../../counter/counter-model.js';
import type { ProgressEvent } from '../../remote/events/event.js';
import { localPidOf, writerOf } from '../../remote/events/event-reader.js';
import { hasEnded } from '../../remote/events/processes.js';

interface Writer {
  /** The numbers of its first and last events. */
  readonly first: number;
  last: number;
  /** Until it is known to have ended. */
  pid: number | undefined;
  hasFailed: boolean;
  topRows: CounterModel<RowOptions>[];
}

/** What a file's events say of the job that wrote them: whether it still runs, and whether it failed. */
export class Job {
  /** In the order of their first events. */
  readonly #writers = new Map<string, Writer>();
  #current: Writer | undefined;
  events = 0;

  note(event: ProgressEvent): void {
    if (event.id === undefined && event.event !== 'exit' && event.event !== 'log') return;
    const name = writerOf(event);
    const writer = this.#writers.get(name) ?? {
      first: this.events,
      last: 0,
      pid: localPidOf(event),
      hasFailed: false,
      topRows: [],
    };
    this.#writers.set(name, writer);
    this.#current = writer;
    writer.last = this.events++;
    if (event.event === 'exit' && event.code) writer.hasFailed = true;
  }

  /** A row that the last event opened. */
  noteRow(model: CounterModel<RowOptions>): void {
    if (model.parent === undefined) this.#current?.topRows.push(model);
  }

  get hasLiveWriter(): boolean {
    let isAlive = false;
    for (const writer of this.#writers.values()) {
      if (writer.pid !== undefined && hasEnded(writer.pid)) writer.pid = undefined;
      isAlive ||= writer.pid !== undefined;
    }
    return isAlive;
  }

  /** A file may hold several runs, and the last one counts. A run begins when all before it have written their last. */
  get hasFailed(): boolean {
    let hasFailed = false;
    let last = -1;
    for (const writer of this.#writers.values()) {
      writer.hasFailed ||= writer.topRows.some(
        ({ state, isPending }) => state === 'failed' || (state === 'stopped' && !isPending),
      );
      writer.topRows = writer.topRows.filter(({ isClosed }) => !isClosed);
      hasFailed = writer.hasFailed || (hasFailed && writer.first < last);
      last = Math.max(last, writer.last);
    }
    return hasFailed;
  }
}
