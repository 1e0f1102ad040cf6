import { builtins } from '../../support/builtins.js';
import { neededThreadLimits } from '../../support/start-thread.js';
import { messageOf } from '../../support/warn.js';
import { printError } from '../errors.js';
import { type CopyMessage, type CopyOptions, type CopyThreadData, TERMINAL_WRITE } from './messages.js';

/** The copy thread, as the main thread sees it. */
export interface Copy {
  readonly count: number;
  /** Resolves at the end of the data, with a message for each thing that went wrong. */
  readonly errors: Promise<readonly string[]>;
}

const SCRIPT = './copy-thread.cjs';

const streamOf = (descriptor: number): NodeJS.WriteStream => (descriptor === 1 ? process.stdout : process.stderr);

function writeToTerminal(descriptor: number, data: Uint8Array, result: Int32Array): void {
  streamOf(descriptor).write(data, (error) => {
    Atomics.store(result, 0, error ? TERMINAL_WRITE.failed : TERMINAL_WRITE.done);
    Atomics.notify(result, 0);
  });
}

function dataOf(options: CopyOptions, paths: readonly string[]): CopyThreadData {
  return {
    ...options,
    paths,
    terminals: options.outputs.filter((descriptor) => builtins.tty().isatty(descriptor)),
    count: new Float64Array(new SharedArrayBuffer(8)).fill(options.meter.initial),
    terminalWrite: new Int32Array(new SharedArrayBuffer(4)),
  };
}

/** Returns a message for each thing that went wrong. Nothing can be shown meanwhile. */
export function copyWithoutThread(options: CopyOptions, paths: readonly string[]): readonly string[] {
  const { copy } = process.getBuiltinModule('node:module').createRequire(import.meta.url)(
    SCRIPT,
  ) as typeof import('./thread.js');
  let errors: readonly string[] = [];
  copy({ ...dataOf(options, paths), terminals: [] }, (message) => {
    if ('errors' in message) errors = message.errors;
  });
  return errors;
}

/** Throws where no thread can be started. */
export function startCopy(options: CopyOptions, paths: readonly string[]): Copy {
  const resourceLimits = neededThreadLimits();
  const workerData = dataOf(options, paths);
  for (const descriptor of workerData.terminals) streamOf(descriptor).on('error', () => {});
  // With streams of its own the thread leaves `process.stdout` unopened, and so leaves the pipe blocking.
  const threadOptions = { workerData, resourceLimits, stdout: true, stderr: true, trackUnmanagedFds: false };
  const thread = new (builtins.threads().Worker)(new URL(SCRIPT, import.meta.url), threadOptions);
  return {
    get count() {
      return workerData.count[0] as number;
    },
    errors: new Promise((resolve) => {
      thread.on('error', (error) => resolve([messageOf(error)]));
      thread.on('message', (message: CopyMessage) => {
        if ('terminal' in message) writeToTerminal(message.terminal, message.data, workerData.terminalWrite);
        else if ('warning' in message) printError(message.warning);
        else resolve(message.errors);
      });
    }),
  };
}
