import type { ModelSink } from '../../api/counter-sink.js';
import { breakCommands } from '../../support/ci-commands.js';
import { causeOf, warnOnce } from '../../support/warn.js';
import { sanitize } from '../../text/sanitize.js';
import { checkEvent, parseEvent } from './check-event.js';
import { MAX_LINE_LENGTH, MAX_OPEN_ROWS, type ProgressEvent } from './event.js';
import { EventRow, type Place } from './event-row.js';
import { hasEnded, thisHost } from './processes.js';

const MAX_WARNINGS = 100;
const MAX_OTHER_OUTPUT = 3;
const ROW_EVENTS = [undefined, 'start', 'progress', 'end'];

export type ReaderSink = ModelSink & { log(text: string): void };

export interface ReaderOptions extends Place {
  /** What warnings call the source. */
  readonly name: string;
  /** Hears of each event first. False passes it over. */
  accepts?(event: ProgressEvent): unknown;
  warn?(message: string): void;
  /** True for what may be a log, with other output among the events. */
  readonly mayBeMixed?: boolean;
}

interface Writer {
  readonly rows: Map<string, EventRow>;
  /** Unless it is of another host. */
  readonly pid: number | undefined;
  wasSeenAlive: boolean;
  /** Since it was last looked for. */
  hasWritten?: boolean;
  lastEventAt?: number | undefined;
}

/** Ids are unique for their writer. All that name none are one writer. */
export const writerOf = ({ writer, pid }: ProgressEvent): string => writer ?? String(pid);

export const localPidOf = ({ pid, host }: ProgressEvent): number | undefined =>
  host === undefined || host === thisHost() ? pid : undefined;

/** The one reader of events. It keeps a model for each open row, and never throws. */
export class EventReader {
  readonly #sink: ReaderSink;
  readonly #options: ReaderOptions;
  /** Those with open rows. */
  readonly #writers = new Map<string, Writer>();
  #openRows = 0;
  #number = 0;
  #warnings = 0;
  #otherLines = 0;

  constructor(sink: ReaderSink, options: ReaderOptions) {
    this.#sink = sink;
    this.#options = options;
  }

  get hasRows(): boolean {
    return this.#openRows > 0;
  }

  readonly readLine = (line: string): void => {
    this.#number++;
    for (const piece of line.length > MAX_LINE_LENGTH ? [line] : line.split('\r')) {
      if (!/\S/.test(piece)) continue;
      const isOtherOutput = this.#options.mayBeMixed && !piece.includes('{');
      if (!isOtherOutput || ++this.#otherLines <= MAX_OTHER_OUTPUT) this.#read('Line', parseEvent, piece);
    }
  };

  readObject(given: unknown): void {
    this.#number++;
    this.#read('Event', checkEvent, given);
  }

  /** Follows a run of events: brings the counts up to date, and forgets what has closed. */
  settle(): void {
    for (const [name, { rows }] of this.#writers) {
      for (const [id, row] of rows) {
        row.settle();
        if (row.model.isClosed && rows.delete(id)) this.#openRows--;
      }
      if (rows.size === 0) this.#writers.delete(name);
    }
  }

  /** Ask before reading, and stop them after: their last events may not have been read yet. */
  findEndedWriters(): string[] {
    const ended: string[] = [];
    for (const [name, writer] of this.#writers) {
      const isInDoubt = !(writer.wasSeenAlive && writer.hasWritten);
      if (isInDoubt && writer.pid !== undefined && hasEnded(writer.pid)) ended.push(name);
      else writer.wasSeenAlive = true;
      writer.hasWritten = false;
    }
    return ended;
  }

  /** Stops the open rows of these writers at their last counts. */
  stop(names: Iterable<string> = this.#writers.keys()): void {
    this.#end(names, (row, { wasSeenAlive, pid, lastEventAt }) => {
      // A program that died with a row open would have left that row behind if it had been alone.
      if (pid !== undefined && row.model.parent === this.#options.parent) row.model.options.leave ??= true;
      row.abandon(pid !== undefined && !wasSeenAlive, lastEventAt);
    });
  }

  /** Takes their open rows away without a trace, since they go on elsewhere. */
  withdraw(names: Iterable<string> = this.#writers.keys()): void {
    this.#end(names, ({ model }) => {
      Object.assign(model.options, { leave: false, isWithdrawn: true });
      model.close('stopped');
    });
  }

  #end(names: Iterable<string>, end: (row: EventRow, writer: Writer) => void): void {
    for (const name of [...names]) {
      const writer = this.#writers.get(name);
      for (const row of [...(writer?.rows.values() ?? [])].reverse()) end(row, writer as Writer);
    }
    this.settle();
  }

  #read<Given>(what: string, toEvent: (given: Given) => ProgressEvent, given: Given): void {
    try {
      const event = toEvent(given);
      if (this.#options.accepts?.(event) === false) return;
      if (event.event === 'log') this.#log(event.text ?? '');
      else if (event.id !== undefined) this.#apply(event, event.id);
      // Any other kind of event may be a later version's.
      else if (ROW_EVENTS.includes(event.event)) throw new Error('it has no "id".');
    } catch (error) {
      if (++this.#warnings > MAX_WARNINGS) return;
      const { name, warn = (text) => warnOnce(text, text) } = this.#options;
      const more = this.#warnings === MAX_WARNINGS ? ' Further ones are skipped without a warning.' : '';
      warn(`${what} ${this.#number} of ${name} is skipped: ${causeOf(error)}${more}`);
    }
  }

  #log(text: string): void {
    const lines = text.split(/\r?\n/).map((line) => breakCommands(line.replace(/[^\t]+/g, sanitize)));
    this.#sink.log(lines.join('\n'));
  }

  #apply(event: ProgressEvent, id: string): void {
    const { parent: top } = this.#options;
    const name = writerOf(event);
    const writer: Writer = this.#writers.get(name) ?? { rows: new Map(), pid: localPidOf(event), wasSeenAlive: false };
    const openRow = (key: string | null | undefined): EventRow | undefined => {
      const row = writer.rows.get(key as string);
      return row?.model.isClosed ? undefined : row;
    };
    const parent = openRow(event.parentId)?.model ?? top;
    let row = openRow(id);
    if (row === undefined) {
      if (this.#openRows >= MAX_OPEN_ROWS) throw new Error(`${MAX_OPEN_ROWS} rows are open already.`);
      row = new EventRow(this.#sink, event, parent, this.#options);
      if (!writer.rows.delete(id)) this.#openRows++;
      this.#writers.set(name, writer);
      writer.rows.set(id, row);
    } else if (event.parentId !== undefined) row.moveUnder(parent);
    writer.hasWritten = true;
    writer.lastEventAt = event.time ?? writer.lastEventAt;
    row.apply(event);
    if (row.model.isClosed && writer.rows.delete(id)) this.#openRows--;
  }
}
