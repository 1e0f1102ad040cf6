import type { Snapshot } from '../counter/snapshot.js';
import { plainNumber, withPrefix } from '../format/values/numbers.js';
import { postfixText } from '../format/values/postfix.js';
import { wordTime } from '../format/values/time.js';
import { toPlainText } from '../support/control-characters.js';
import { stripStyles } from '../text/sanitize.js';
import { isOpen } from './counter-tree.js';

export const MARKS = {
  running: '▸',
  paused: '‖',
  pending: '○',
  done: '✓',
  warned: '!',
  skipped: '↓',
  failed: '✗',
  stopped: '■',
  'not run': '○',
} as const;

/** The state and its detail as one word. */
export type Status = keyof typeof MARKS;

/** One row as plain text, column by column. What does not apply is empty. */
export interface Columns {
  readonly status: Status;
  readonly label: string;
  /** How full the bar is, from 0 to 1; null when there is no bar. */
  readonly fraction: number | null;
  readonly percentage: string;
  readonly counts: string;
  readonly rate: string;
  readonly time: string;
  /** The reason, or else the postfix. */
  readonly note: string;
}

const MAX_TEXT_LENGTH = 2000;

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

const plain = (text: string): string => toPlainText(shorten(stripStyles(text), MAX_TEXT_LENGTH));

export function statusOf({ state, stateDetail }: Snapshot): Status {
  return stateDetail === 'pending' && state === 'stopped' ? 'not run' : (stateDetail ?? state);
}

export function columnsOf(snapshot: Snapshot): Columns {
  const { count, total, unit, rate, percentage, remainingMs, elapsedMs, stateDetail } = snapshot;
  const status = statusOf(snapshot);
  const hasBegun = stateDetail !== 'pending' && stateDetail !== 'skipped';
  const isCounting = hasBegun && (total !== null || count !== 0);
  const amount = (n: number): string => (unit === 'bytes' ? `${withPrefix(n, 'iec')}B` : plainNumber(n));
  const note = plain(snapshot.reason ?? postfixText(snapshot.postfix));
  const took =
    elapsedMs < 10_000 && !isOpen(snapshot) ? `${(elapsedMs / 1000).toFixed(1)}s` : wordTime(elapsedMs / 1000);
  return {
    status,
    label: plain(snapshot.desc),
    fraction: percentage === null || !hasBegun ? null : Math.max(0, Math.min(1, percentage / 100)),
    percentage: percentage === null || !hasBegun ? '' : `${Math.floor(percentage)}%`,
    counts: isCounting ? amount(count) + (total === null ? '' : `/${amount(total)}`) : '',
    rate: isCounting && rate !== null && status === 'running' ? `${withPrefix(rate, 'si')}/s` : '',
    time: !hasBegun ? '' : status === 'running' && remainingMs !== null ? `${wordTime(remainingMs / 1000)} left` : took,
    note: note || (['paused', 'stopped', 'skipped', 'not run', 'failed'].includes(status) ? status : ''),
  };
}
