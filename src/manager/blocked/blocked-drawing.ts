import { joinRows } from '../../format/values/motion.js';
import { realClock } from '../../support/clock.js';
import { hasSharedMemory, isNode } from '../../support/runtime.js';
import { statOf } from '../../support/standard-streams.js';
import { settleMs } from '../../terminal/capabilities.js';
import { descriptorOf, standardStreamsOn } from '../../terminal/descriptors.js';
import type { LiveDisplay } from '../../terminal/live-display.js';
import type { FramePart } from '../copy-contract.js';
import { BUSY_TICK_MS, LAYOUT_MS } from '../intervals.js';
import { hasSpinner } from '../move-rows.js';
import type { Settings } from '../options.js';
import { DrawingThread } from './drawing-thread.js';
import type { FinalRows, Handover, LaidOutFrame } from './shared-screen.js';

type Part = Pick<FramePart, 'rows' | 'moving'>;
type Claims = Pick<Handover, 'children' | 'holder'>;

const allowsThread = ({ helperThread, clock }: Settings): boolean => helperThread && clock === realClock;

/** Starts one terminal's drawing thread, for a spinner or once a frame has come a second late, and hands it each frame. */
export class BlockedDrawing {
  readonly #display: LiveDisplay;
  readonly #device: number | undefined;
  #thread: DrawingThread | undefined;
  #drawnAt = Number.POSITIVE_INFINITY;
  #final: { parts: readonly Part[]; madeAt: number } = { parts: [], madeAt: 0 };

  constructor(display: LiveDisplay, device: number | undefined) {
    this.#display = display;
    this.#device = device;
  }

  /** What the helper process is to leave in the log. It is renewed less often than the frames. */
  setFinalRows(parts: readonly Part[]): void {
    this.#final = { parts, madeAt: realClock() };
  }

  /** `managers` have made the frame. The first one's settings are those of the terminal. */
  handOver(managers: readonly Settings[], frame: LaidOutFrame, claims: Claims): void {
    const [settings] = managers;
    if (!settings || !managers.every(allowsThread)) {
      this.rest();
      return;
    }
    const wasLate = frame.madeAt - this.#drawnAt > Math.max(settings.refreshMs, LAYOUT_MS) + BUSY_TICK_MS;
    this.#drawnAt = frame.madeAt;
    if (!this.#thread && (wasLate || hasSpinner(frame))) this.#start(settings);
    const thread = this.#thread;
    if (!thread || thread.hasFailed) return;
    const { isInline, helperDescriptor: descriptor } = this.#display;
    const final = descriptor === undefined ? undefined : this.#finalRowsFor(descriptor);
    const handover = {
      ...frame,
      ...claims,
      isInline,
      refreshMs: settings.refreshMs,
      settleMs: settleMs(process.env),
      final,
    };
    this.#display.locked(() => thread.handOver(handover));
  }

  /** The main thread has itself drawn the last handover as it is `laterMs` on, so it is not blocked. */
  noteAdvance(laterMs: number): void {
    this.#thread?.noteAdvance(laterMs);
  }

  /** The rows have left the screen. */
  rest(): void {
    this.#drawnAt = Number.POSITIVE_INFINITY;
    this.#display.locked(() => this.#thread?.handOver(undefined));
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

  #finalRowsFor(descriptor: number): FinalRows {
    const { parts, madeAt } = this.#final;
    return { ...joinRows(parts), madeAt, descriptor, identity: statOf(descriptor)?.identity };
  }
}
