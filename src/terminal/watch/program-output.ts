import { realClock } from '../../support/clock.js';
import { isNode } from '../../support/runtime.js';
import { type OutputStream, safeWrite } from '../../support/safe-write.js';
import { isClogged, PATIENCE_MS } from '../../support/write-fully.js';
import { type Chunk, type WriteListener, watchWrites } from '../../support/write-hook.js';
import { descriptorOf, isReadingKeys, standardStreamsOn, writeDirectly } from '../descriptors.js';
import { OutputTracker } from './output-tracker.js';
import { Splitter } from './splitter.js';

export interface OutputListener {
  /** `text` is about to be written. `canWrite` is false in the middle of something that a frame would break. */
  before(text: string, canWrite: boolean, now: number): void;
  after(now: number): void;
}

/** The streams by which this process writes to one terminal: it watches the program's writes, and passes ours on. */
export class ProgramOutput implements WriteListener {
  tracker: OutputTracker = new OutputTracker();
  readonly #stream: OutputStream;
  /** Set if ours is a standard stream, which frames go past. */
  readonly #descriptor: number | undefined;
  readonly #standard: readonly OutputStream[];
  readonly #streams: readonly OutputStream[];
  readonly #splitter = new Splitter();
  #listener: OutputListener | undefined;
  #undoers: (() => void)[] = [];
  #bytesAtStop = 0;
  #writtenAt = 0;
  #savedAt = 0;
  #isOwnWrite = false;

  constructor(stream: OutputStream, device: number | undefined) {
    this.#stream = stream;
    this.#standard = standardStreamsOn(device);
    this.#descriptor = this.#standard.includes(stream) ? descriptorOf(stream) : undefined;
    this.#streams = [...new Set([stream, ...this.#standard])];
  }

  start(listener: OutputListener): void {
    this.#listener = listener;
    if (this.#bytesWritten !== this.#bytesAtStop) {
      this.tracker = new OutputTracker();
      this.tracker.cursor.isTopUnknown = this.#standard.length > 0 && isReadingKeys();
    }
    this.tracker.cursor.isGuessed = this.#bytesWritten !== 0;
    this.#undoers = this.#streams.map((stream) =>
      watchWrites(stream, isNode() && this.#standard.includes(stream), this),
    );
  }

  stop(): void {
    for (const undo of this.#undoers.splice(0)) undo();
    this.#bytesAtStop = this.#bytesWritten;
  }

  /** Until then a frame would break a character, a sequence, a saved cursor or a wrap that is only guessed. */
  get writableAt(): number {
    const { cursor, isCursorSaved } = this.tracker;
    if (this.#splitter.isUnfinished || (cursor.isGuessed && cursor.isWrapPending)) return this.#writtenAt + PATIENCE_MS;
    return isCursorSaved ? this.#savedAt + PATIENCE_MS : 0;
  }

  canWrite(now: number): boolean {
    return !isClogged(this.#descriptor) && now >= this.writableAt;
  }

  /** Writes text of our own, which the tracker does not see. */
  write(text: string): void {
    this.#isOwnWrite = true;
    if (this.#descriptor !== undefined) writeDirectly(this.#descriptor, text);
    else safeWrite(this.#stream, text);
    this.#isOwnWrite = false;
  }

  before(chunk: Chunk): void {
    if (this.#isOwnWrite) return;
    const now = realClock();
    const canWrite = this.canWrite(now);
    const text = this.#splitter.take(chunk);
    this.#listener?.before(text, canWrite, now);
    this.#writtenAt = now;
    if (!this.tracker.isCursorSaved) this.#savedAt = now;
    this.tracker.read(text);
  }

  after(): void {
    if (!this.#isOwnWrite) this.#listener?.after(this.#writtenAt);
  }

  /** NaN where writes go uncounted, as on Bun. */
  get #bytesWritten(): number {
    const bytesOf = (stream: OutputStream): number =>
      isNode() ? Number(Reflect.get(stream, 'bytesWritten')) : Number.NaN;
    return this.#streams.reduce((sum, stream) => sum + bytesOf(stream), 0);
  }
}
