import type { Snapshot } from '../../counter/snapshot.js';
import { sanitize } from '../../text/sanitize.js';

/** Of a longer error, the middle is left out. */
const MAX_ERROR_LINES = 100;

/** Text as harmless lines, without the blank ones. */
function linesOf(text: string): string[] {
  const lines = text.split(/\r?\n/).filter((line) => line.trim() !== '');
  const excess = lines.length - MAX_ERROR_LINES;
  if (excess > 1) lines.splice(MAX_ERROR_LINES / 2, excess, `(${excess} more lines)`);
  return lines.map((line) => sanitize(line.trimEnd().replaceAll('\t', '    ')));
}

const detailsOf = ({ errorDetails = [] }: Snapshot): string[] => errorDetails.flatMap(linesOf);

/** The error that a row tells: the line that may stand in the row, and those that follow. */
export function errorOf(snapshot: Snapshot): { first: string; rest: string[] } {
  const { state, isCancelled, error = snapshot.reason || 'failed' } = snapshot;
  const [first = '', ...rest] = state === 'failed' && !isCancelled ? linesOf(error) : [];
  return { first, rest: [...rest, ...detailsOf(snapshot)] };
}

/** For a row whose own text gives the `reason`. */
export function errorBeyondReason(snapshot: Snapshot): string[] {
  const { error = '', reason } = snapshot;
  const causes = reason
    ? error
        .split(reason.trim())
        .slice(1)
        .join(reason)
        .replace(/^[:\s]+/, '')
    : '';
  return [...linesOf(causes && `caused by: ${causes}`), ...detailsOf(snapshot)];
}
