// What copies of the package in one process know of each other. The first copy to make a manager supplies the
// coordinator and the draw targets for all, so none of these names can change. What is optional is missing in an
// earlier version. 0.2.0 uses `hasThread`, `stage` and `expectBlocks` of a draw target if it finds them, so those are taken.
import type { ChildProcess } from 'node:child_process';
import type { Viewport } from '../format/draw/viewport.js';
import type { DrawnRows } from '../format/draw-rows.js';
import type { MovingText } from '../format/values/motion.js';
import type { OutputStream } from '../support/safe-write.js';
import type { Settings } from './options.js';

/** Where the coordinator hangs on `globalThis`. */
export const COORDINATOR_KEY: unique symbol = Symbol.for('footlights.house.v1');

/** Where the shared manager hangs. Version 0.1.0 keeps one of its own. The context of steps is in api/steps/context. */
export const SHARED_MANAGER_KEY: unique symbol = Symbol.for('footlights.shared-manager.v1');

export interface SharedManagerSlot<Manager> {
  /** All that `configure()` has been given. A copy passes over the names that it does not know. */
  readonly options: object;
  /** Made by the first copy that needs a manager. */
  current?: {
    readonly manager: Manager;
    isStopped(): boolean;
    /** Reads `options` again, and returns the names of those that must wait for the open counters to close. */
    reconfigure(): readonly string[];
  };
}

export interface SharedCoordinator {
  /** True once the exit hooks have run, after which nothing could take pinned rows away. */
  readonly isEnding: boolean;
  /** The draw target of the stream's terminal, or of the stream itself if it is no terminal. */
  stageFor(stream: OutputStream): SharedDrawTarget;
  join(manager: ActiveManager): void;
  leave(manager: ActiveManager): void;
  /** A counter has changed, so the next tick must come within `withinMs`, or soon. `now` is the real clock's. */
  noticeUpdate(now: number, withinMs?: number): void;
  /** Version 0.1.0 calls this before synchronous work. */
  expectBlock(): void;
}

/** A manager that has open counters, connected workers or subscribers to call. */
export interface ActiveManager {
  /** The option `handleSignals`. */
  readonly handlesSignals?: boolean;
  /** The same, under the name that the coordinator of 0.1.0 reads. Its own managers set it whenever they draw. */
  readonly wantsSignals: boolean;
  /** Does what is due, and returns the time until it wants the next tick. */
  tick(): number;
  /** The process is ending. `isAbrupt` says that it is by a signal or with an error status. */
  end(isAbrupt: boolean): void;
}

export interface SharedDrawTarget {
  readonly isSuspended: boolean;
  join(source: FrameSource): void;
  leave(source: FrameSource): void;
  /** Draws one frame of all sources. One that is not urgent is skipped while the output is congested. */
  frame(isUrgent: boolean): void;
  /** Draws the last frame with its spinners and clocks moved on. False if it takes a new one. */
  advance?(): boolean;
  /** The child reports to us, so that its having the terminal stops no frames. */
  trustChild?(child: ChildProcess): void;
  /** Brings back rows that were taken away, and returns the time until it may have to. `now` is the real clock's. */
  watch(now: number): number;
  suspend(): void;
  resume(): void;
  /** The process is ending. Nothing is pinned from here on. */
  end(): void;
}

/** A manager, as a draw target sees it. */
export interface FrameSource {
  readonly settings: Settings;
  readonly wantedRows: number;
  /** `room` is the number of rows that it may pin. With none, it gives plain lines. */
  compose(viewport: Viewport, room: number): FramePart;
  /** What it would leave in the log if the process died now. */
  finalRows?(viewport: Viewport): DrawnRows;
  /** How often one of those rows has opened, started, paused or ended. */
  readonly stateChanges?: number;
  /** Text that changes when a count, a label or the set of rows does, and not by time alone. */
  readonly news?: string;
  /** Brings in what workers have counted, and the sums, before a frame that the manager has not asked for. */
  gather?(): void;
  /** Called after each frame, outside the draw lock. */
  drawn(): void;
}

/** One manager's part of a frame. */
export interface FramePart {
  /** For the log. */
  readonly lines: readonly string[];
  readonly rows: readonly string[];
  /** The spinners and running clocks in `rows`. It is worked out when it is read. */
  readonly moving?: readonly MovingText[];
  /** A whole OSC 9;4 sequence, or empty. */
  readonly taskbar: string;
}
