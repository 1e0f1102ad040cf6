// The script of the drawing thread. It waits for each frame of the main thread's, and draws when one is late.
import { builtins } from '../../support/builtins.js';
import { BUSY_TICK_MS } from '../intervals.js';
import { BlockedPainter } from './blocked-painter.js';
import { type Handover, SharedScreen } from './shared-screen.js';

export interface ThreadData {
  readonly memory: SharedArrayBuffer;
  /** The terminal's descriptor and device number. */
  readonly descriptor: number;
  readonly device: number;
}

/** By this much a frame may be late before the main thread is taken to be blocked. */
const GRACE_MS = 60;

/** With no rows for this long, the thread ends and gives its memory back. */
const IDLE_MS = 3000;

const { memory, descriptor, device } = builtins.threads().workerData as ThreadData;
const screen = new SharedScreen(memory);
const painter = new BlockedPainter(screen, descriptor, device);

let isRunning = true;
/** The frame of the present version, once it has been read. */
let handover: Handover | undefined;

/** Draws a frame if one is due, and returns the time until the next. */
function takeTurn(version: number, ageMs: number): number {
  screen.lock();
  try {
    if (screen.version !== version) return 0;
    handover ??= screen.read('handover');
    if (!handover) {
      isRunning = ageMs < IDLE_MS;
      screen.isRunning = isRunning;
      return Math.max(0, IDLE_MS - ageMs);
    }
    const untilLate = screen.advancedMs + handover.refreshMs + GRACE_MS - ageMs;
    if (untilLate > 0) return untilLate;
    painter.paint(handover, handover.madeAt + ageMs);
    return Math.max(handover.refreshMs, GRACE_MS);
  } finally {
    screen.unlock();
  }
}

while (isRunning) {
  const { version } = screen;
  const seenAt = performance.now();
  handover = undefined;
  screen.waitForVersionAfter(version, BUSY_TICK_MS + GRACE_MS);
  while (isRunning && screen.version === version)
    screen.waitForVersionAfter(version, takeTurn(version, performance.now() - seenAt));
}
painter.close();
