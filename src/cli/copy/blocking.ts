import { sleep } from '../../support/sleep.js';

const FIRST_WAIT_MS = 0.02;
const LONGEST_WAIT_MS = 20;

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

/** Synchronous code cannot wait on a non-blocking descriptor, so the call is tried again, less and less often. */
export function whenReady(attempt: () => number): number {
  for (let waitMs = FIRST_WAIT_MS; ; waitMs = Math.min(2 * waitMs, LONGEST_WAIT_MS)) {
    try {
      return attempt();
    } catch (error) {
      const code = codeOf(error);
      // Windows reports the end of a pipe as an error.
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN' && code !== 'EINTR') throw error;
      sleep(waitMs);
    }
  }
}
