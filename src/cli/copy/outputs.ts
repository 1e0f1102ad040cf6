import { builtins } from '../../support/builtins.js';
import { cannotWrite } from '../errors.js';
import { codeOf, whenReady } from './blocking.js';
import { type CopyMessage, type CopyThreadData, TERMINAL_WRITE } from './messages.js';

const STDOUT = 1;

/** Where the copy thread writes: stdout, stderr, both or neither. */
export class Outputs {
  /** True once the data has nowhere left to go. A failure of --tee's copy alone does not end it. */
  hasEnded = false;
  readonly #fs = builtins.fs();
  readonly #data: CopyThreadData;
  readonly #send: (message: CopyMessage) => void;
  readonly #errors: string[];
  #descriptors: readonly number[];

  /** Failures are added to `errors`. A reader that quits is none. */
  constructor(data: CopyThreadData, send: (message: CopyMessage) => void, errors: string[]) {
    this.#data = data;
    this.#send = send;
    this.#errors = errors;
    this.#descriptors = data.outputs;
  }

  write(bytes: Buffer): void {
    for (const descriptor of this.#descriptors) {
      try {
        if (this.#data.terminals.includes(descriptor)) this.#writeThroughMainThread(descriptor, bytes);
        else this.#writeDirectly(descriptor, bytes);
      } catch (error) {
        this.#giveUp(descriptor, error);
      }
    }
  }

  /** Passes the end of input on at once. The number is taken again, so that no other file becomes stdout. */
  close(): void {
    if (!this.#descriptors.includes(STDOUT) || this.#data.terminals.includes(STDOUT)) return;
    if (process.platform === 'win32') return;
    try {
      this.#fs.closeSync(STDOUT);
      this.#fs.openSync('/dev/null', 'w');
    } catch (error) {
      this.#giveUp(STDOUT, error);
    }
  }

  #writeDirectly(descriptor: number, bytes: Buffer): void {
    for (let done = 0; done < bytes.length; ) {
      done += whenReady(() => this.#fs.writeSync(descriptor, bytes, done, bytes.length - done));
    }
  }

  #writeThroughMainThread(terminal: number, bytes: Buffer): void {
    const result = this.#data.terminalWrite;
    Atomics.store(result, 0, TERMINAL_WRITE.pending);
    this.#send({ terminal, data: new Uint8Array(bytes) });
    Atomics.wait(result, 0, TERMINAL_WRITE.pending);
    if (Atomics.load(result, 0) === TERMINAL_WRITE.failed) throw new Error('the terminal is gone');
  }

  #giveUp(descriptor: number, error: unknown): void {
    const hasReaderQuit = codeOf(error) === 'EPIPE' || codeOf(error) === 'ECONNRESET';
    if (!hasReaderQuit) this.#errors.push(cannotWrite(descriptor === STDOUT ? 'the output' : 'to stderr', error));
    this.#descriptors = this.#descriptors.filter((other) => other !== descriptor);
    this.hasEnded ||= descriptor === STDOUT || this.#descriptors.length === 0;
  }
}
