import type { Worker } from 'node:worker_threads';
import { builtins } from './builtins.js';

/** Runs a script on a thread that does not keep the process alive, and leaves the program's own set-up alone. */
export function startThread(script: string, workerData: unknown, onFailure: () => void): Worker | undefined {
  try {
    // Its own stdout and stderr keep it from adding listeners to the program's.
    const options = { eval: true, workerData, execArgv: [], env: {}, stdout: true, stderr: true };
    const thread = new (builtins.threads().Worker)(script, options).on('error', onFailure);
    thread.unref();
    return thread;
  } catch {
    onFailure();
    return undefined;
  }
}
