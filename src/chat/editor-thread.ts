import type { MessagePort, Worker } from 'node:worker_threads';
import { builtins } from '../support/builtins.js';
import { realClock } from '../support/clock.js';
import { setRealTimer } from '../support/real-timer.js';
import { neededThreadLimits } from '../support/start-thread.js';
import { messageOf } from '../support/warn.js';
import type { Destination } from './options.js';
import type { FromThread, ThreadData, ToThread } from './protocol.js';
import type { Content } from './services/service.js';
import script from './thread.ts?source';
import { threadEnvironment } from './thread-environment.js';

/** The longest that a program waits for its final edit. */
const FINISH_MS = 4000;
/** The thread gives up this much sooner, so that its last answer comes in time. */
const ANSWER_MS = 500;

/**
 * An `Editor` on a thread of its own. That one goes on while the program is blocked, and it can be waited for in an
 * exit hook, where no promise of the program's would settle any more. It does not keep the process alive.
 */
export class EditorThread {
  readonly #report: (cause: string) => void;
  readonly #finished = new Int32Array(new SharedArrayBuffer(4));
  readonly #port: MessagePort;
  #worker: Worker | undefined;
  #isUnfinished = false;
  #ticket = 0;
  #deadline: number | undefined;
  #wake: (() => void) | undefined;

  constructor(destination: Destination, report: (cause: string) => void) {
    const { MessageChannel, Worker } = builtins.threads();
    const { port1, port2 } = new MessageChannel();
    this.#report = report;
    this.#port = port1.on('message', this.#receive);
    port1.unref();
    const workerData: ThreadData = { destination, port: port2, finished: this.#finished };
    try {
      // The program's preloads are not for this thread, and the program's streams are left alone.
      const apart = {
        execArgv: [],
        env: threadEnvironment(),
        stdout: true,
        stderr: true,
        resourceLimits: neededThreadLimits(),
      };
      this.#worker = new Worker(script, { eval: true, workerData, transferList: [port2], ...apart });
      this.#worker.on('error', this.#lose).unref();
    } catch (error) {
      this.#lose(error);
    }
  }

  show(content: Content): void {
    this.#isUnfinished = true;
    this.#post({ kind: 'show', content });
  }

  /** Asks for the newest content to go out now. The time allowed counts from the first call. */
  finish(): void {
    if (!this.#isUnfinished) return;
    this.#isUnfinished = false;
    this.#deadline ??= realClock() + FINISH_MS;
    this.#post({ kind: 'finish', ticket: ++this.#ticket, withinMs: this.#leftMs - ANSWER_MS });
  }

  /** Blocks until `finish` is over. */
  waitSync(): void {
    while (this.#isAwaited && this.#leftMs > 0) {
      const seen = Atomics.load(this.#finished, 0);
      if (seen < this.#ticket) Atomics.wait(this.#finished, 0, seen, this.#leftMs);
    }
    this.#conclude();
  }

  /** Waits until `finish` is over, and leaves the thread to end by itself. */
  async close(): Promise<void> {
    if (this.#isAwaited) {
      this.#port.ref();
      let cancel: (() => void) | undefined;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        cancel = setRealTimer(resolve, this.#leftMs);
      });
      cancel?.();
    }
    this.#conclude();
    this.#port.close();
    this.#worker = undefined;
  }

  get #leftMs(): number {
    return Math.max(0, (this.#deadline ?? 0) - realClock());
  }

  get #isAwaited(): boolean {
    return this.#worker !== undefined && Atomics.load(this.#finished, 0) < this.#ticket;
  }

  #post(message: ToThread): void {
    if (this.#worker) this.#port.postMessage(message);
  }

  #conclude(): void {
    const { receiveMessageOnPort } = builtins.threads();
    for (let next = receiveMessageOnPort(this.#port); next; next = receiveMessageOnPort(this.#port)) {
      this.#receive(next.message);
    }
    if (this.#isAwaited) this.#report(`no answer within ${FINISH_MS / 1000} seconds`);
  }

  readonly #receive = (message: FromThread): void => {
    if (message.kind === 'problem') this.#report(message.cause);
    else if (!this.#isAwaited) this.#wake?.();
  };

  readonly #lose = (error: unknown): void => {
    this.#worker = undefined;
    this.#report(`its thread could not run: ${messageOf(error)}`);
    this.#wake?.();
  };
}
