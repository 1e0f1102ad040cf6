/** What the log has said of one row. */
export class LogState {
  /** When it is next asked for a line. */
  dueAt = 0;
  /** When a line last named it, its own or one beneath it. */
  namedAt = -Infinity;
  /** How long it stays silent after a line of its own, and until when, if it has nothing new. */
  silenceMs = 0;
  silentUntil = -Infinity;
  /** What its last line had, apart from the times. */
  news: string | undefined;
  output: string | undefined;

  get isNamed(): boolean {
    return this.namedAt !== -Infinity;
  }
}
