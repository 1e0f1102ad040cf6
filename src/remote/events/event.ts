// The event format, which docs/events.md describes. Files outlive releases, so it can only grow.
import type { Snapshot } from '../../counter/snapshot.js';
import type { RowStyle } from '../../format/style/options.js';
import { MAX_TEXT_LENGTH } from '../../text/sanitize.js';

export const FORMAT_VERSION = 1;

export const MAX_LINE_LENGTH: number = 2 ** 20;
export const MAX_DEPTH = 100;
export const MAX_OPEN_ROWS = 10_000;

/** The keys that a reader takes, once they are checked. */
export interface ProgressEvent extends Partial<Omit<Snapshot, 'id' | 'parentId' | 'segments'>> {
  readonly event?: string;
  readonly id?: string;
  readonly parentId?: string | null;
  /** Milliseconds since 1970. */
  readonly time?: number;
  readonly pid?: number;
  readonly host?: string;
  /** Tells apart the writers of one process, and processes that were given the same id. */
  readonly writer?: string;
  /** The count of each. */
  readonly segments?: Readonly<Record<string, number>>;
  readonly style?: RowStyle;
  readonly fields?: RowStyle['fields'];
  readonly output?: readonly string[];
  readonly outputHeight?: number;
  /** For a row that judges its own failures, as a map does: how many stand. Failed rows inside it are then only tries. */
  readonly failedTasks?: number;
  /** The place of a top-level row among those of other programs on its terminal. */
  readonly rank?: number;
  /** Of a `log` event. */
  readonly text?: string;
  /** Of an `exit` event. */
  readonly code?: number;
  /** Of a `receipt` event. */
  readonly receipt?: string;
}

/** What JSON leaves as it is, but a terminal or a CI service would act on. All of it can only be inside a string. */
const ACTIVE = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]|(?<=#)#|(?<=:):/g;
const spell = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

const clip = (_key: string, value: unknown): unknown =>
  typeof value === 'string' ? value.slice(0, MAX_TEXT_LENGTH) : value;

/** An event as a line that is safe to print, and that parses to the same text. */
export function lineOf(event: object): string {
  const line = JSON.stringify(event).replace(ACTIVE, spell);
  return line.length <= MAX_LINE_LENGTH ? line : JSON.stringify(event, clip).replace(ACTIVE, spell);
}
