// A writer never waits for its reader, yet each final line must be printed by exactly one of them. So events that would
// have printed lines here follow a receipt: an empty file, which the reader removes as it comes to them. A writer that
// gives up on its reader removes it too, and whoever was first prints.
import { builtins } from '../../support/builtins.js';
import { realClock } from '../../support/clock.js';
import { appendLines } from './event-file.js';
import { isReaderGone, readInboxName, remove } from './folder.js';

/** A receipt goes out this often, to learn whether anyone reads. */
const PROBE_MS = 250;
const PATIENCE_MS = 750;

interface Receipt {
  readonly path: string;
  readonly lines: readonly string[];
}

/**
 * `heard`: the reader shows our rows. `slow`: it is behind, but only it can show them, so progress waits.
 * `alone`: it is behind, and we print. `gone`: it will never read again.
 */
export type OutboxState = 'heard' | 'slow' | 'alone' | 'gone';

/** This process's end of another's inbox. */
export class Outbox {
  state: OutboxState = 'heard';
  readonly path: string;
  readonly isTailed: boolean;
  readonly #writer: string;
  /** Those that the reader had not taken at the last look, the oldest first. */
  #receipts: Receipt[] = [];
  #sent = 0;
  #checkedAt = Number.NEGATIVE_INFINITY;
  #waitedMs = 0;

  constructor(path: string, writer: string) {
    this.path = path;
    this.isTailed = readInboxName(path)?.isTailed ?? false;
    this.#writer = writer;
  }

  get isOwedLines(): boolean {
    return this.#receipts.some(({ lines }) => lines.length > 0);
  }

  /** `lines` are what the events would have printed here. Returns those that must be printed here after all. */
  send(events: readonly string[], lines: readonly string[]): readonly string[] {
    if (this.state === 'alone' || this.state === 'gone') return lines;
    if (events.length + lines.length === 0) return lines;
    if (!this.#append(events, lines.length > 0 || this.#sent === 0 ? lines : undefined))
      return [...this.#giveUp('gone'), ...lines];
    // The process may end at once, so it must know now.
    return lines.length > 0 && this.#isGone ? this.#giveUp('gone') : [];
  }

  /** Looks how the reader is doing, and returns the lines that have been taken back from it. */
  check(isUrgent: boolean): readonly string[] {
    const sinceMs = realClock() - this.#checkedAt;
    if (this.state === 'gone' || (sinceMs < PROBE_MS && !isUrgent && builtins.fs().existsSync(this.path))) return [];
    this.#checkedAt = realClock();
    const firstUnread = this.#receipts.findIndex(({ path }) => builtins.fs().existsSync(path));
    const isInDoubt = isUrgent || firstUnread >= 0 || !builtins.fs().existsSync(this.path);
    if (isInDoubt && this.#isGone) return this.#giveUp('gone');
    if (firstUnread !== 0) {
      this.#receipts = firstUnread < 0 ? [] : this.#receipts.slice(firstUnread);
      this.#waitedMs = 0;
      this.state = 'heard';
      if (firstUnread < 0 && !isUrgent) this.#append([], []);
      return [];
    }
    // Time in which we did not run says nothing of the reader: Ctrl-Z stops both.
    this.#waitedMs += Math.min(Number.isFinite(sinceMs) ? sinceMs : 0, 2 * PROBE_MS);
    if (this.#waitedMs < PATIENCE_MS || this.state !== 'heard') return [];
    if (!this.isTailed) return this.#giveUp('alone');
    this.state = 'slow';
    return [];
  }

  get #isGone(): boolean {
    return !builtins.fs().existsSync(this.path) || isReaderGone(this.path);
  }

  /** With `lines`, even none, the events follow a receipt. */
  #append(events: readonly string[], lines: readonly string[] | undefined): boolean {
    const receipt = `${process.pid}-${this.#writer}-${this.#sent++}`;
    const path = `${this.path}.${receipt}`;
    try {
      if (lines) builtins.fs().writeFileSync(path, '', { flag: 'wx', mode: 0o600 });
      const head = lines ? [JSON.stringify({ event: 'receipt', writer: this.#writer, receipt })] : [];
      appendLines(this.path, [...head, ...events], false);
      if (lines) this.#receipts.push({ path, lines });
      return true;
    } catch {
      remove(path);
      return false;
    }
  }

  /** The newest goes first, so that the reader is left with an unbroken run from the oldest. */
  #giveUp(state: 'alone' | 'gone'): readonly string[] {
    const taken = this.#receipts.reverse().filter(({ path }) => remove(path));
    this.#receipts = [];
    if (state === 'alone' && taken.length === 0) return [];
    // When the reader takes this one, it is back.
    this.state = state === 'alone' && this.#append([], []) ? 'alone' : 'gone';
    return taken.reverse().flatMap(({ lines }) => lines);
  }
}
