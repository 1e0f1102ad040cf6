import { appendLines } from '../../remote/events/event-file.js';
import { EventWriter } from '../../remote/events/event-writer.js';
import { messageOf, warnOnce } from '../../support/warn.js';
import type { Settings } from '../options.js';

const FRESH_MS = 500;
const BURST = 4;

let writeExit: ((code: number) => void) | undefined;

/** The file of the user's that FOOTLIGHTS_EVENTS names. */
export class EventLog {
  readonly writer: EventWriter;
  /** Undefined once a write has failed. */
  #path: string | undefined;

  constructor(path: string, settings: Settings) {
    this.#path = path;
    this.writer = new EventWriter(() => ({
      freshMs: FRESH_MS,
      burst: BURST,
      idleMs: Math.max(FRESH_MS, settings.plainIntervalMs),
    }));
  }

  flush(): void {
    const lines = this.writer.take();
    if (lines.length === 0 || this.#path === undefined) return;
    try {
      appendLines(this.#path, lines, true);
      if (writeExit === undefined) this.#tellOfFailedExit();
    } catch (error) {
      this.#path = undefined;
      warnOnce('FOOTLIGHTS_EVENTS', `FOOTLIGHTS_EVENTS is ignored, as it cannot be written: ${messageOf(error)}`);
    }
  }

  /** A job can fail while none of its rows is open. */
  #tellOfFailedExit(): void {
    writeExit = (code) => {
      if (code) this.writer.write('exit', { code });
      this.flush();
    };
    process.on('exit', writeExit);
  }
}
