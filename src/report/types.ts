import type { Snapshot } from '../counter/snapshot.js';
import type { Format } from '../format/style/options.js';

export type ReportReason = 'first' | 'last' | 'items' | 'percent' | 'time' | 'idle' | 'sinceReport' | 'thinning';

/** What a report's `format` function gets: a snapshot, and why the report was made. */
export interface Report extends Snapshot {
  /** The time between this update and the one before. */
  readonly idleMs: number;
  /** The triggers that fired. */
  readonly reasons: readonly ReportReason[];
}

/** An update makes one report when any trigger fires. Without a trigger, every update makes one. */
export interface ReportOptions {
  /** Takes each line, as `console.log` does. */
  to: (line: string) => unknown;
  /** Fires at each multiple of this count. */
  everyItems?: number;
  /** Fires at each multiple of this percentage. It needs a total. */
  everyPercent?: number;
  /** Fires on an update that comes this long after it last fired. */
  everyMs?: number;
  /** Fires on an update that comes this long after the one before. */
  idleMs?: number;
  /** Fires on an update that comes this long after the last report, whatever caused that. */
  sinceReportMs?: number;
  /** Fires on the first item. */
  first?: boolean;
  /** Fires on the last item, or at the close if there is no total. */
  last?: boolean;
  /** Fires at items 1, 4, 16, 64 and so on, until reports are two seconds apart. */
  thinning?: boolean;
  /** A template, as for a row, or a function that words the line. */
  format?: Format | ((report: Report) => string);
  /** Ends the line with the date and time. */
  wallTime?: boolean;
}
