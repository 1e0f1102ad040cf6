import type { ChildProcess } from 'node:child_process';
import type { Worker as ClusterWorker } from 'node:cluster';
import { CounterHandle } from '../api/counter-handle.js';
import { ProgressHandle } from '../api/progress-handle.js';
import type { Counter } from '../api/types.js';
import { aDuration, aFunction, anObject, check, checkOptions, isThenable, refuse } from '../support/checks.js';
import type { Listener, Unsubscribe } from '../view/subscribable.js';
import { ManagerCore } from './manager-core.js';
import { type ManagerConfig, type ManagerOptions, settingsOf } from './options.js';
import type { SubscribeOptions } from './subscriptions.js';

export interface AttachOptions {
  /** The counter that the child's counters are shown under. */
  parent?: Counter;
}

/** @internal */
export let coreOf: (manager: Manager) => ManagerCore;

/** Owns the bar area of a terminal, and makes the counters that are shown there. */
export class Manager extends ProgressHandle {
  readonly #core: ManagerCore;

  static {
    coreOf = (manager) => manager.#core;
  }

  /** A manager with options of its own. The top-level functions use `getManager()` instead. */
  constructor(options?: ManagerConfig);
  constructor(options?: ManagerOptions);
  constructor(options?: ManagerConfig) {
    const core = new ManagerCore(settingsOf(options));
    super(core);
    this.#core = core;
  }

  /** Lends the whole terminal to `work`, until it returns or its promise settles. */
  suspend<Result>(work: () => Result): Result {
    check('what suspend() runs', work, aFunction);
    const resume = this.#core.suspend();
    let result: Result | undefined;
    try {
      result = work();
      return isThenable(result) ? (Promise.resolve(result).finally(resume) as Result) : result;
    } finally {
      if (!isThenable(result)) resume();
    }
  }

  /** Shows the counters of a forked child that calls `connect()`. Call it right after the fork. */
  attach(child: ChildProcess | ClusterWorker, options?: AttachOptions): void {
    const { parent } = checkOptions<AttachOptions>('attach', options, { parent: anObject });
    const model = CounterHandle.modelOf(parent, this.#core);
    if (parent && !model) refuse('the attach option "parent"', 'a counter of this manager', parent);
    this.#core.attach(child, model);
  }

  /** Calls `listener` with snapshots of all counters, in every mode. Returns a function that unsubscribes. */
  subscribe(listener: Listener, options?: SubscribeOptions): Unsubscribe {
    check('the listener', listener, aFunction);
    const { intervalMs } = checkOptions<SubscribeOptions>('subscribe', options, { intervalMs: aDuration });
    return this.#core.subscribe(listener, intervalMs ?? this.#core.settings.refreshMs);
  }
}
