import type { ActiveManager, FrameSource, SharedCoordinator, SharedDrawTarget } from './copy-contract.js';

/**
 * `idle`: the manager has left no trace in the process. `ticking`: it gets the timer's ticks and the exit hook.
 * `drawing`: it also has a part in the terminal's frames.
 */
export type RegistrationState = 'idle' | 'ticking' | 'drawing';

/** Joins a manager to the process and to its terminal while it has work there, and lets go of them after. */
export class Registration {
  state: RegistrationState = 'idle';
  readonly #coordinator: SharedCoordinator;
  readonly #target: SharedDrawTarget | undefined;
  readonly #manager: ActiveManager & FrameSource;

  /** In `off` mode there is no target. */
  constructor(
    coordinator: SharedCoordinator,
    target: SharedDrawTarget | undefined,
    manager: ActiveManager & FrameSource,
  ) {
    this.#coordinator = coordinator;
    this.#target = target;
    this.#manager = manager;
  }

  startTicking(): void {
    if (this.state !== 'idle') return;
    this.state = 'ticking';
    this.#coordinator.join(this.#manager);
  }

  startDrawing(): void {
    this.startTicking();
    if (this.state === 'drawing' || this.#target === undefined) return;
    this.state = 'drawing';
    if (this.#coordinator.isEnding) this.#target.end();
    this.#target.join(this.#manager);
  }

  stopDrawing(): void {
    if (this.state !== 'drawing') return;
    this.state = 'ticking';
    this.#target?.leave(this.#manager);
  }

  stopTicking(): void {
    if (this.state !== 'ticking') return;
    this.state = 'idle';
    this.#coordinator.leave(this.#manager);
  }
}
