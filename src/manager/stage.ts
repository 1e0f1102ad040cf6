import type { Viewport } from '../format/draw/viewport.js';
import { realClock } from '../support/clock.js';
import { safeWrite } from '../support/safe-write.js';
import { warnThrown } from '../support/warn.js';
import { detectColorDepth, detectUnicode } from '../terminal/capabilities.js';
import { LiveDisplay } from '../terminal/live-display.js';
import type { Settings } from './options.js';

/** One manager's part of a frame. */
export interface Picture {
  /** For the log. */
  readonly lines: readonly string[];
  readonly rows: readonly string[];
  readonly taskbar: string;
}

/** A manager, as the stage sees it. It may come from another copy of the package. */
export interface Tenant {
  readonly settings: Settings;
  readonly wantedRows: number;
  /** With no room, it gives plain lines. */
  compose(viewport: Viewport, room: number): Picture;
  /** What it would leave in the log if the process died now. */
  finalRows?(viewport: Viewport): readonly string[];
  /** Called after each frame, outside the lock. */
  drawn(): void;
}

/** With this much unwritten, a frame that can wait is skipped. */
const CONGESTED_BYTES = 16 * 1024;
/** With this much, the reader is taken to be gone, and final lines are dropped too. */
const STUCK_BYTES = 16 * 1024 * 1024;
/** Final rows cost a second rendering, so they are renewed only this often while the same rows show. */
const FINAL_ROWS_MS = 300;
/** How soon a frame that the program's output holds up is tried again. */
const RETRY_MS = 100;

const isLive = (tenant: Tenant): boolean => tenant.settings.mode !== 'plain';

/** One terminal or stream, shared by all the managers that write to it. It holds the draw lock. */
export class Stage {
  readonly #device: number | undefined;
  readonly #onResize: () => void;
  readonly #tenants = new Set<Tenant>();
  #display: LiveDisplay | undefined;
  #isLocked = false;
  #isOwed = false;
  #isEnding = false;
  #suspensions = 0;
  #finalRows = { renewedAt: 0, rowCount: 0 };

  /** `onResize` is for whoever calls `watch`, which has work to do soon after one. */
  constructor(device: number | undefined, onResize: () => void) {
    this.#device = device;
    this.#onResize = onResize;
  }

  get isSuspended(): boolean {
    return this.#suspensions > 0;
  }

  join(tenant: Tenant): void {
    this.#tenants.add(tenant);
  }

  leave(tenant: Tenant): void {
    this.#tenants.delete(tenant);
    if (![...this.#tenants].some(isLive)) this.#display?.release();
  }

  /** Brings back rows that were taken away, and returns the time until it may have to. `now` is the real clock's. */
  watch(now: number): number {
    if (now >= (this.#display?.needsFrameAt ?? Number.POSITIVE_INFINITY)) this.frame(false);
    const waitMs = (this.#display?.needsFrameAt ?? Number.POSITIVE_INFINITY) - now;
    return waitMs > 0 ? waitMs : RETRY_MS;
  }

  /** A frame that must not be skipped, asked for by code that runs in a frame, follows that frame. */
  frame(isUrgent: boolean): void {
    if (this.#isLocked) this.#isOwed ||= isUrgent;
    if (this.#isLocked || this.isSuspended || this.#tenants.size === 0) return;
    this.#isLocked = true;
    try {
      this.#isOwed = false;
      this.#draw(isUrgent);
      if (this.#isOwed && !this.isSuspended) this.#draw(true);
    } catch (error) {
      warnThrown('Drawing', error);
    } finally {
      this.#isLocked = false;
    }
    for (const tenant of this.#tenants) tenant.drawn();
  }

  suspend(): void {
    if (this.#suspensions++ === 0) this.#display?.release();
  }

  resume(): void {
    if (this.#suspensions > 0 && --this.#suspensions === 0) this.frame(true);
  }

  /** The process is ending, perhaps from inside a frame or a suspension. Nothing is pinned from here on. */
  end(): void {
    this.#isEnding = true;
    this.#isLocked = false;
    this.#suspensions = 0;
  }

  #draw(isUrgent: boolean): void {
    const tenants = [...this.#tenants];
    const { settings } = tenants.find(isLive) ?? (tenants[0] as Tenant);
    const backlog = (settings.stream as { writableLength?: number }).writableLength ?? 0;
    if (backlog > CONGESTED_BYTES && !isUrgent) return;
    const display = settings.mode === 'plain' ? undefined : this.#displayFor(settings);
    display?.checkSize(realClock());
    const canPin = display?.canPin ?? false;
    const size = display && canPin ? display.size : undefined;
    const viewport: Viewport = {
      columns: size?.columns ?? Number.POSITIVE_INFINITY,
      lines: size?.lines ?? Number.POSITIVE_INFINITY,
      colorDepth: detectColorDepth(canPin, process.env),
      isUnicode: detectUnicode(process.env),
    };
    const capacity = size ? Math.min(settings.maxRows ?? Math.floor(size.lines / 2), size.lines - 2) : 0;
    const rooms = shareRoom(tenants, capacity);
    const pictures = tenants.map((tenant, index) => tenant.compose(viewport, rooms[index] as number));
    const lines = backlog > STUCK_BYTES ? [] : pictures.flatMap((picture) => picture.lines);
    if (display && canPin) {
      const rows = this.#isEnding || this.isSuspended ? [] : pictures.flatMap((picture) => picture.rows);
      const taskbar = (rows.length > 0 && pictures.find((picture) => picture.taskbar)?.taskbar) || '';
      display.draw(lines, rows, taskbar, settings);
      if (this.#isEnding) display.flush();
      const now = realClock();
      const { renewedAt, rowCount } = this.#finalRows;
      const isStale = lines.length > 0 || rows.length !== rowCount || now - renewedAt >= FINAL_ROWS_MS;
      if (isStale) this.#finalRows = { renewedAt: now, rowCount: rows.length };
      if (isStale && rows.length > 0 && display.hasHelper)
        display.setFinalRows(tenants.flatMap((tenant) => tenant.finalRows?.(viewport) ?? []));
    } else {
      display?.release();
      if (lines.length > 0) safeWrite(settings.stream, `${lines.join('\n')}\n`);
    }
  }

  #displayFor({ stream }: Settings): LiveDisplay {
    this.#display ??= new LiveDisplay(stream, this.#device, this.#onResize);
    return this.#display;
  }
}

/** Each gets what it wants if all fit, and at least an equal share if not. */
function shareRoom(tenants: readonly Tenant[], capacity: number): number[] {
  const wants = tenants.map((tenant) => (isLive(tenant) ? Math.min(tenant.wantedRows, capacity) : 0));
  let wantedByRest = wants.reduce((sum, want) => sum + want, 0);
  let waiting = tenants.filter(isLive).length;
  let left = capacity;
  return tenants.map((tenant, index) => {
    if (!isLive(tenant)) return 0;
    wantedByRest -= wants[index] as number;
    const share = Math.max(left - wantedByRest, Math.ceil(left / waiting--));
    const room = Math.min(share, tenant.settings.maxRows ?? share);
    left -= Math.min(room, wants[index] as number);
    return room;
  });
}
