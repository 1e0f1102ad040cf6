import { builtins } from './builtins.js';
import { sleep } from './sleep.js';

/** How long anything waits for what should come at once: the rest of a write, a lock, room in the terminal's buffer. */
export const PATIENCE_MS = 1000;
const WRITE_TRIES = 200;

/** What a descriptor would not take in time. It goes before the next text, or half a frame would be left there. */
const unsent = new Map<number, Buffer>();

/** Writes at once, from any thread, and never throws. Another process may have made the descriptor non-blocking. */
export function writeFully(descriptor: number, text: string): void {
  let rest = Buffer.from(text);
  const earlier = unsent.get(descriptor);
  if (unsent.delete(descriptor)) rest = Buffer.concat([earlier as Buffer, rest]);
  for (let tries = earlier ? 1 : WRITE_TRIES; rest.length > 0; ) {
    try {
      rest = rest.subarray(builtins.fs().writeSync(descriptor, rest));
      tries = WRITE_TRIES;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      if (--tries === 0) return void unsent.set(descriptor, rest);
      sleep(PATIENCE_MS / WRITE_TRIES);
    }
  }
}

/** True while the terminal takes nothing, as after Ctrl-S. Asking sends what it can. */
export function isClogged(descriptor: number | undefined): boolean {
  if (descriptor === undefined || !unsent.has(descriptor)) return false;
  writeFully(descriptor, '');
  return unsent.has(descriptor);
}
