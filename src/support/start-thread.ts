// Under `ulimit -v` or `ulimit -d`, V8 does not throw when a thread finds no room. It aborts the process.
import type { ResourceLimits, Worker } from 'node:worker_threads';
import { builtins } from './builtins.js';
import { readProc } from './proc.js';

/** Node 26 aborts with 380 MB to spare, even for a thread with little room for code. */
const THREAD_BYTES = 512 * 1024 * 1024;
const LIMITS = { 'Max address space': 'VmSize', 'Max data size': 'VmData' };

/** What the limits leave. Only Linux enforces them. */
function spareBytes(): number {
  const numberAfter = (name: string, text = ''): number => Number(new RegExp(`${name}:?\\s+(\\d+)`).exec(text)?.[1]);
  const limits = readProc('self/limits');
  const spare = Object.entries(LIMITS).flatMap(([name, use]) => {
    const limit = numberAfter(name, limits);
    return limit >= 0 ? [limit - 1024 * numberAfter(use, readProc('self/status'))] : [];
  });
  return Math.min(...spare);
}

export const isMemoryLimited = (): boolean => Number.isFinite(spareBytes());

/** For a thread that a feature cannot do without. Throws where there is no room for it. */
export function neededThreadLimits(): ResourceLimits {
  const spare = spareBytes();
  if (spare < THREAD_BYTES) throw new Error('the limit on memory (ulimit -v or -d) leaves no room for a thread');
  return Number.isFinite(spare) ? { codeRangeSizeMb: 16 } : {};
}

/** Runs a script on a thread that does not keep the process alive, and leaves the program's own set-up alone. */
export function startThread(script: string, workerData: unknown, onFailure: () => void): Worker | undefined {
  try {
    // Under any limit, what the thread takes may be just what the program needs later.
    if (isMemoryLimited()) throw new Error('memory is limited');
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
