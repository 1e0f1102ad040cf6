import type { Snapshot } from '../../counter/snapshot.js';
import { sanitize } from '../../text/sanitize.js';

/** The state as a word, for terminals and logs without colour. Empty while all goes well. */
export function stateWord({ state, stateDetail }: Snapshot): string {
  if (stateDetail === 'pending') return state === 'paused' ? 'pending' : 'not run';
  if (stateDetail === 'short') return '';
  return stateDetail ?? (state === 'running' || state === 'done' ? '' : state);
}

/** `failed: no disk` */
export function stateInWords(snapshot: Snapshot): string {
  const word = stateWord(snapshot);
  const reason = sanitize(snapshot.reason ?? '');
  return word && reason ? `${word}: ${reason}` : word || reason;
}
