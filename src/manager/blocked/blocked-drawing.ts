import { joinRows } from '../../format/values/motion.js';
import { builtins } from '../../support/builtins.js';
import { realClock } from '../../support/clock.js';
import { hasSharedMemory, isNode } from '../../support/runtime.js';
import { settleMs } from '../../terminal/capabilities.js';
import { descriptorOf, standardStreamsOn } from '../../terminal/descriptors.js';
import type { LiveDisplay } from '../../terminal/live-display.js';
import type { FramePart } from '../copy-contract.js';
import type { Settings } from '../options.js';
import { DrawingThread } from './drawing-thread.js';
import type { FinalRows, Handover } from './shared-screen.js';

const MIN_FRAME_MS = 40;

type Part = Pick<FramePart, 'rows' | 'moving'>;

const hasSpinner = ({ moving }: Part): boolean => moving?.some(({ motion }) => motion.kind === 'spinner') ?? false;
const allowsThread = ({ helperThread, clock }: Settings): boolean => helperThread && clock === realClock;

/** Starts the drawing thread for one terminal when it is of use, and hands it each frame. */
export class BlockedDrawing {
  /** True once the program has blocked for a second. Until then, only spinners are worth a thread. */
  hasSeenBlock = false;
  /** True while the thread has a frame to go on from. */
  isReady = false;
  readonly #display: LiveDisplay;
  readonly #device: number | undefined;
  #thread: DrawingThread | undefined;
  #final: { parts: readonly Part[]; madeAt: number } = { parts: [], madeAt: 0 };

  constructor(display: LiveDisplay, device: number | undefined) {
    this.#display = display;
    this.#device = device;
  }

  /** What the helper process is to leave in the log. It is renewed less often than the frames. */
  setFinalRows(parts: readonly Part[]): void {
    this.#final = { parts, madeAt: realClock() };
  }

  /** `managers` have made `parts`. The first one's settings are those of the terminal. */
  handOver(managers: readonly Settings[], parts: readonly Part[]): void {
    const [settings] = managers;
    const isAllowed = settings !== undefined && managers.every(allowsThread) && parts.some(({ rows }) => rows.length);
    if (isAllowed && !this.#thread && (this.hasSeenBlock || parts.some(hasSpinner))) this.#start(settings);
    const thread = this.#thread;
    this.isReady = isAllowed && thread !== undefined && !thread.hasFailed;
    if (!thread) return;
    const handover = settings && this.isReady ? this.#handoverOf(settings, parts) : undefined;
    this.#display.locked(() => thread.handOver(handover));
  }

  /** The main thread has itself drawn the last handover as it is `laterMs` on, so it is not blocked. */
  noteAdvance(laterMs: number): void {
    this.#thread?.noteAdvance(laterMs);
  }

  /** The rows have left the screen. */
  rest(): void {
    this.handOver([], []);
  }

  #start({ stream }: Settings): void {
    const descriptor = descriptorOf(stream);
    const device = this.#device;
    // Bun and Deno start a thread only when the event loop turns. A stream of the user's own must get `write` calls.
    const canDraw = isNode() && hasSharedMemory && process.platform !== 'win32';
    if (!canDraw || descriptor === undefined || !device || !standardStreamsOn(device).includes(stream)) return;
    this.#thread = new DrawingThread(descriptor, device);
    this.#display.screenLock = this.#thread;
  }

  #handoverOf({ refreshMs }: Settings, parts: readonly Part[]): Handover {
    const { size, isInline, helperDescriptor: descriptor } = this.#display;
    return {
      ...joinRows(parts),
      size,
      isInline,
      frameMs: Math.max(refreshMs, MIN_FRAME_MS),
      settleMs: settleMs(process.env),
      final: descriptor === undefined ? undefined : this.#finalRowsFor(descriptor),
    };
  }

  #finalRowsFor(descriptor: number): FinalRows {
    const { parts, madeAt } = this.#final;
    const inode = builtins.fs().fstatSync(descriptor).ino;
    return { ...joinRows(parts), ageMs: realClock() - madeAt, descriptor, inode };
  }
}
