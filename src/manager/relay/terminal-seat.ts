// Programs on one terminal would draw over each other. So the first takes the seat, a link from the terminal's name to
// its inbox, and draws for all. The others report to that inbox, and try for the seat when it closes.
import type { ReaderSink } from '../../remote/events/event-reader.js';
import { isReaderGone, privateFolder, readInboxName, remove, sweep, targetOf } from '../../remote/events/folder.js';
import { Inbox } from '../../remote/events/inbox.js';
import { builtins } from '../../support/builtins.js';

const MAX_TRIES = 3;

/** Other programs' rows get none of our defaults, and say nothing on our stdout. */
function sinkForGuests(host: ReaderSink): ReaderSink {
  return {
    clock: host.clock,
    defaults: undefined,
    open(model) {
      model.options.isGuest = true;
      host.open(model);
    },
    log() {},
  };
}

export class TerminalSeat {
  /** Present while we draw for others. */
  inbox: Inbox | undefined;
  readonly #host: ReaderSink;
  readonly #folder: string | undefined;
  readonly #link: string | undefined;
  /** Where the link that we made points. It outlasts the inbox until our rows are off the screen. */
  #held: string | undefined;

  constructor(host: ReaderSink, terminal: string) {
    const folder = privateFolder();
    this.#folder = folder;
    this.#host = host;
    this.#link = folder && `${folder}terminal-${terminal}`;
  }

  /** Returns the inbox of the process that has the seat, or nothing if this one is to draw. */
  claim(): string | undefined {
    const link = this.#link;
    for (let tries = 0; link !== undefined && tries < MAX_TRIES; tries++) {
      // Looking for a link that is not there would make an error, which is slow.
      const target = builtins.fs().lstatSync(link, { throwIfNoEntry: false }) && targetOf(link);
      if (this.inbox && target === this.#held) return undefined;
      // Two that find the same dead link can each remove it, and so the other's new one.
      this.dismissGuests();
      if (target !== undefined && target !== this.#held && !isReaderGone(target)) {
        // Managers of one process share the bar area as it is.
        return readInboxName(target)?.pid === process.pid ? undefined : target;
      }
      if (target !== undefined) remove(link);
      if (this.#sitDown(link)) break;
    }
    return undefined;
  }

  dismissGuests(): void {
    const { inbox } = this;
    this.inbox = undefined;
    inbox?.close();
  }

  /** True if we had it. */
  leave(): boolean {
    const wasHeld = this.#held !== undefined;
    this.dismissGuests();
    if (this.#held !== undefined && targetOf(this.#link as string) === this.#held) remove(this.#link as string);
    this.#held = undefined;
    sweep(this.#folder);
    return wasHeld;
  }

  /** False when another was quicker. */
  #sitDown(link: string): boolean {
    this.inbox = Inbox.open(sinkForGuests(this.#host), { hasGuests: true }, this.#folder);
    this.#held = this.inbox?.path;
    try {
      if (this.#held) builtins.fs().symlinkSync(this.#held, link);
      return true;
    } catch {
      this.dismissGuests();
      return false;
    }
  }
}
