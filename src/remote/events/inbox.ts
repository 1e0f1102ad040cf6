// A file that other processes append events to, and this one reads. outbox.ts is the other end, and explains receipts.
import type { RowOptions } from '../../api/counter-sink.js';
import type { CounterModel } from '../../counter/counter-model.js';
import { builtins } from '../../support/builtins.js';
import { realClock } from '../../support/clock.js';
import { warnThrown } from '../../support/warn.js';
import type { ProgressEvent } from './event.js';
import { EventFile } from './event-file.js';
import { EventReader, type ReaderSink, writerOf } from './event-reader.js';
import { newInboxPath, remove } from './folder.js';

/** Past this size, the file changes places with an empty one. */
const SWAP_BYTES = 4 * 1024 * 1024;
/** Past this one it is emptied even under a writer that never pauses. */
const MAX_BYTES = 3 * SWAP_BYTES;
const ROLL_CALL_MS = 250;

export interface InboxOptions {
  readonly parent?: CounterModel<RowOptions>;
  readonly isTailed?: boolean;
  /** True when its rows are those of other programs, which go on without us. */
  readonly hasGuests?: boolean;
}

/** For reading only: Windows' cmd does not append to a file that another process has open for writing. */
function create(path: string): number {
  const { openSync, constants } = builtins.fs();
  return openSync(path, constants.O_RDONLY | constants.O_CREAT | constants.O_EXCL, 0o600);
}

export class Inbox {
  readonly path: string;
  readonly #reader: EventReader;
  readonly #hasGuests: boolean;
  #file: EventFile;
  /** The file that had the path before. A writer that keeps its file open still appends there. */
  #spare: EventFile | undefined;
  /** The writers that have taken their rows back. */
  readonly #absent = new Set<string>();
  #rollCallAt = 0;
  #mayShrink = true;
  #state: 'open' | 'reading' | 'closed' = 'open';

  /** Undefined when there is no folder to write in. */
  static open(sink: ReaderSink, options: InboxOptions, folder: string | undefined): Inbox | undefined {
    try {
      return folder === undefined ? undefined : new Inbox(sink, folder, options);
    } catch {
      return undefined;
    }
  }

  private constructor(sink: ReaderSink, folder: string, { parent, isTailed = false, hasGuests = false }: InboxOptions) {
    this.path = newInboxPath(folder, isTailed);
    this.#hasGuests = hasGuests;
    this.#reader = new EventReader(sink, {
      name: 'FOOTLIGHTS_EVENTS',
      parent,
      isProgram: true,
      accepts: this.#accepts,
    });
    this.#file = new EventFile(create(this.path), this.#reader.readLine);
  }

  get hasRows(): boolean {
    return this.#reader.hasRows;
  }

  read(): void {
    // A row that changes can cause a frame, and a frame reads.
    if (this.#state !== 'open') return;
    this.#state = 'reading';
    try {
      if (!this.#spare && !this.hasRows && this.#file.size === this.#file.offset) return;
      const isRollCall = realClock() >= this.#rollCallAt;
      if (isRollCall) this.#rollCallAt = realClock() + ROLL_CALL_MS;
      const ended = isRollCall ? this.#reader.findEndedWriters() : [];
      const before = this.#file.offset;
      this.#readFiles();
      const hasNews = this.#file.offset !== before || this.#spare !== undefined;
      if (this.#mayShrink && this.#file.offset > SWAP_BYTES) this.#swap();
      if (hasNews || isRollCall) this.#reader.stop(ended);
    } catch (error) {
      warnThrown('Reading events', error);
    } finally {
      if (this.#state === 'reading') this.#state = 'open';
    }
  }

  /** The name goes first: a writer that still finds it after appending can count on being read. */
  close(): void {
    if (this.#state === 'closed') return;
    remove(this.path);
    this.#rollCallAt = 0;
    this.#mayShrink = false;
    this.read();
    this.#state = 'closed';
    if (this.#spare) remove(`${this.path}.spare`);
    try {
      for (const file of this.#spare ? [this.#spare, this.#file] : [this.#file]) {
        if (file.offset > 0) file.lines.end();
        builtins.fs().closeSync(file.descriptor);
      }
    } catch {
      // The folder has been removed.
    }
    if (!this.hasRows) return;
    if (this.#hasGuests) this.#reader.withdraw();
    else this.#reader.stop();
  }

  /** The size is taken first, so that nothing in the newer file is read before what came earlier in the older. */
  #readFiles(): void {
    const { size } = this.#file;
    this.#spare?.read();
    this.#file.read(size);
    if (this.#spare && this.#spare.offset > SWAP_BYTES) this.#empty(this.#spare, `${this.path}.spare`);
  }

  /** A line that came between the last read and this would be lost, so it is done where writers no longer open the file. */
  #empty(file: EventFile, path: string): void {
    file.read();
    if (file.size > file.offset && file.offset < MAX_BYTES) return;
    builtins.fs().truncateSync(path);
    file.offset = 0;
  }

  #swap(): void {
    const fs = builtins.fs();
    const [spare, full] = [`${this.path}.spare`, `${this.path}.full`];
    try {
      this.#spare ??= new EventFile(create(spare), this.#reader.readLine);
      fs.linkSync(this.path, full);
      fs.renameSync(spare, this.path);
      [this.#file, this.#spare] = [this.#spare, this.#file];
      fs.renameSync(full, spare);
    } catch {
      // Windows does not replace a file that is open.
      remove(full);
      this.#empty(this.#file, this.path);
    }
  }

  readonly #accepts = (event: ProgressEvent): boolean => {
    const writer = writerOf(event);
    if (event.event !== 'receipt') return !this.#absent.has(writer);
    if (/^[\w-]+$/.test(event.receipt ?? '') && remove(`${this.path}.${event.receipt}`)) this.#absent.delete(writer);
    else {
      this.#absent.add(writer);
      this.#reader.withdraw([writer]);
    }
    return false;
  };
}
