import type { RowOptions } from '../../api/counter-sink.js';
import type { CounterModel } from '../../counter/counter-model.js';
import { ManagerCore } from '../../manager/manager-core.js';
import { settingsOf } from '../../manager/options.js';
import { EventFile } from '../../remote/events/event-file.js';
import { EventReader, type ReaderSink } from '../../remote/events/event-reader.js';
import { builtins } from '../../support/builtins.js';
import { safeWrite } from '../../support/safe-write.js';
import { standardStream } from '../../support/standard-streams.js';
import { finishBeforeSignal } from '../display/signals.js';
import { cannotRead, printError } from '../errors.js';
import type { Settings } from '../settings.js';
import { Job } from './job.js';

const POLL_MS = 100;
/** A job that was started a moment ago has not made its file yet. */
const WAIT_FOR_FILE_MS = 3000;
/** In a script, one program ends a moment before the next begins. */
const WAIT_FOR_NEXT_MS = 500;

const nameOf = (path: string): string => (path === '-' ? 'the input' : JSON.stringify(path));
const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

async function open(path: string, isLive: boolean): Promise<number> {
  const fs = builtins.fs();
  for (
    let waitedMs = 0;
    isLive && path !== '-' && waitedMs < WAIT_FOR_FILE_MS && !fs.existsSync(path);
    waitedMs += POLL_MS
  ) {
    await sleep(POLL_MS);
  }
  return path === '-' ? 0 : fs.openSync(path, 'r');
}

/** A job's rows on stdout, from its events. */
class Watcher implements ReaderSink {
  readonly job = new Job();
  readonly reader: EventReader;
  readonly defaults = undefined;
  readonly #core: ManagerCore;
  #isMuted = false;
  /** Lines that were logged before we joined are not printed again. */
  #hasJoined = false;

  constructor(path: string, { refreshMs, maxRows, plainIntervalMs }: Settings, isLive: boolean) {
    const write = (text: string): unknown => this.#isMuted || safeWrite(standardStream(1), text);
    const options = {
      stream: isLive ? standardStream(1) : { write },
      refreshMs,
      maxRows,
      plainIntervalMs,
      helperThread: false,
    };
    const settings = settingsOf(options);
    // With the job's variable still set, we would append to the file that we read.
    this.#core = new ManagerCore({ ...settings, routes: settings.routes?.isJson ? { isJson: true } : undefined });
    const accepts = this.job.note.bind(this.job);
    this.reader = new EventReader(this, {
      name: nameOf(path),
      warn: printError,
      mayBeMixed: true,
      accepts,
    });
  }

  get clock(): ReaderSink['clock'] {
    return this.#core.clock;
  }

  open(model: CounterModel<RowOptions>): void {
    this.job.noteRow(model);
    this.#core.open(model);
  }

  log(text: string): void {
    if (this.#hasJoined) this.#core.log(text);
  }

  /** `read` feeds the reader. Rows of a writer that has died are stopped. */
  update(read: () => void): void {
    this.#core.batch(() => {
      read();
      this.reader.settle();
      const ended = this.reader.findEndedWriters();
      if (ended.length > 0) read();
      this.reader.stop(ended);
    });
    this.#hasJoined = true;
  }

  /** The rows that have ended and stay, and a line for each that is open. */
  printState(read: () => void): void {
    this.#core.batch(() => {
      this.update(read);
      this.#core.printOpenRows();
    });
    this.#isMuted = true;
  }
}

async function followFile(watcher: Watcher, file: EventFile): Promise<void> {
  const { job, reader } = watcher;
  for (let quietMs = 0; ; quietMs += POLL_MS) {
    const before = job.events;
    watcher.update(() => file.read());
    if (reader.hasRows || job.hasLiveWriter || job.events > before) quietMs = 0;
    // A file with no event yet may be that of a job which is about to begin.
    if (job.events > 0 && quietMs >= WAIT_FOR_NEXT_MS) return;
    await sleep(POLL_MS);
    file.lines.endIfWhole();
  }
}

async function followPipe(watcher: Watcher, { descriptor, lines }: EventFile): Promise<void> {
  for await (const bytes of descriptor === 0 ? process.stdin : builtins.fs().createReadStream('', { fd: descriptor })) {
    const unread = [bytes];
    watcher.update(() => {
      for (const chunk of unread.splice(0)) lines.write(chunk);
    });
  }
}

/** For --watch. Returns the exit status. */
export async function watch(settings: Settings, path: string): Promise<number> {
  const isLive = builtins.tty().isatty(1);
  const watcher = new Watcher(path, settings, isLive);
  try {
    const file = new EventFile(await open(path, isLive), watcher.reader.readLine);
    const isFile = builtins.fs().fstatSync(file.descriptor).isFile();
    // The job goes on without us, so its rows must not be left as stopped.
    if (isLive) finishBeforeSignal(() => watcher.reader.withdraw());
    if (!isFile) await followPipe(watcher, file);
    else if (isLive) await followFile(watcher, file);
    const readRest = (): void => {
      if (isFile) file.read();
      file.lines.end();
    };
    if (isLive) {
      watcher.update(readRest);
      watcher.reader.stop();
    } else watcher.printState(readRest);
  } catch (error) {
    throw new Error(cannotRead(path, error));
  }
  if (watcher.job.events === 0) throw new Error(`${nameOf(path)} holds no events.`);
  return Number(watcher.job.hasFailed);
}
