import type { MovingRows } from '../../format/values/motion.js';
import type { Opening } from '../../terminal/screen-lock.js';
import type { Size } from '../../terminal/size.js';
import type { Holder, KnownChildren } from '../../terminal/write-gate.js';

/** What the helper process is to leave in the log. */
export interface FinalRows extends MovingRows {
  readonly madeAt: number;
  /** The socket that leads to the helper. */
  readonly descriptor: number;
  readonly identity: string | undefined;
}

/** A frame that either thread can go on from. Its times, like all that are shared, are the main thread's. */
export interface LaidOutFrame extends MovingRows {
  readonly madeAt: number;
  /** The size that the rows were made for. */
  readonly size: Size;
  readonly taskbar: string;
}

/** All that the thread needs in order to go on from one frame. */
export interface Handover extends LaidOutFrame {
  readonly children: KnownChildren;
  readonly holder: Holder;
  readonly isInline: boolean;
  readonly refreshMs: number;
  readonly settleMs: number;
  readonly final: FinalRows | undefined;
}

interface Slots {
  handover: Handover;
  /** Missing while the screen must be left alone. */
  program: Opening;
  /** What the thread has drawn. Missing once the main thread has taken note of it. */
  drawn: readonly string[];
}

const LOCK = 0;
const VERSION = 1;
const SHOWN_COUNT = 2;
const IS_RUNNING = 3;
const ADVANCE = 4;
const HEADER_BYTES = 32;
/** Pages that are never written take no memory. */
const SLOT_BYTES = 256 * 1024;
const SLOT_INDEX: Readonly<Record<keyof Slots, number>> = { handover: 0, program: 1, drawn: 2 };
const FIRST_LENGTH = 5;

/** The memory that the main thread and the drawing thread share. Whoever holds its lock may write to the terminal. */
export class SharedScreen {
  readonly memory: SharedArrayBuffer;
  readonly #cells: Int32Array;
  readonly #bytes: Buffer;

  constructor(memory: SharedArrayBuffer = new SharedArrayBuffer(HEADER_BYTES + 3 * SLOT_BYTES)) {
    this.memory = memory;
    this.#cells = new Int32Array(memory, 0, HEADER_BYTES / 4);
    this.#bytes = Buffer.from(memory, HEADER_BYTES);
  }

  /** How many rows are on the screen. */
  get shownCount(): number {
    return this.#cells[SHOWN_COUNT] as number;
  }

  set shownCount(count: number) {
    this.#cells[SHOWN_COUNT] = count;
  }

  /** Set when a thread is started, and cleared by that thread as it ends. */
  get isRunning(): boolean {
    return this.#cells[IS_RUNNING] === 1;
  }

  set isRunning(isRunning: boolean) {
    this.#cells[IS_RUNNING] = Number(isRunning);
  }

  /** How old the handover was when the main thread last drew it. */
  get advancedMs(): number {
    return Atomics.load(this.#cells, ADVANCE);
  }

  set advancedMs(ms: number) {
    Atomics.store(this.#cells, ADVANCE, ms);
  }

  /** Goes up with each handover. */
  get version(): number {
    return Atomics.load(this.#cells, VERSION);
  }

  /** The lock is 0 when free, 1 when held, and 2 when the other thread also waits for it. It is taken by force in the end. */
  lock(patienceMs: number = Number.POSITIVE_INFINITY): void {
    if (Atomics.compareExchange(this.#cells, LOCK, 0, 1) === 0) return;
    while (Atomics.exchange(this.#cells, LOCK, 2) !== 0) {
      if (Atomics.wait(this.#cells, LOCK, 2, patienceMs) === 'timed-out') return;
    }
  }

  unlock(): void {
    if (Atomics.exchange(this.#cells, LOCK, 0) === 2) Atomics.notify(this.#cells, LOCK);
  }

  announceVersion(): void {
    Atomics.add(this.#cells, VERSION, 1);
    Atomics.notify(this.#cells, VERSION);
  }

  waitForVersionAfter(version: number, timeoutMs: number): void {
    Atomics.wait(this.#cells, VERSION, version, timeoutMs);
  }

  has(name: keyof Slots): boolean {
    return this.#cells[FIRST_LENGTH + SLOT_INDEX[name]] !== 0;
  }

  read<Name extends keyof Slots>(name: Name): Slots[Name] | undefined {
    const index = SLOT_INDEX[name];
    const length = this.#cells[FIRST_LENGTH + index] as number;
    const start = index * SLOT_BYTES;
    return length === 0 ? undefined : JSON.parse(this.#bytes.toString('utf8', start, start + length));
  }

  /** A value that does not fit counts as missing. */
  write<Name extends keyof Slots>(name: Name, value: Slots[Name] | undefined): void {
    const index = SLOT_INDEX[name];
    const text = value === undefined ? '' : JSON.stringify(value);
    const fits = text !== '' && text.length * 3 <= SLOT_BYTES;
    this.#cells[FIRST_LENGTH + index] = fits ? this.#bytes.write(text, index * SLOT_BYTES) : 0;
  }
}
