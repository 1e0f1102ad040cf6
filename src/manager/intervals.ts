// The times that frames keep to, beside `refreshMs`.

/** Nothing is looked at more often. */
export const MIN_TICK_MS = 5;
/** While counters change, or a frame waits, the timer is never further off. */
export const BUSY_TICK_MS = 100;
/** Rows are laid out at least this often: under a second, so that a clock skips none and an erased row is soon back. */
export const LAYOUT_MS = 900;
/** The rows that the helper process would leave in the log are renewed at least this often. */
export const FINAL_ROWS_MS = 500;
