/** What a row has come to. `short` ended before its total, or was stopped. */
export type Outcome = 'running' | 'paused' | 'pending' | 'done' | 'warned' | 'skipped' | 'short' | 'failed';

/** One cell each, and none is a frame of the spinner that it replaces. `running` is for plain lines. */
export const MARKS: Readonly<Record<'unicode' | 'ascii', Readonly<Record<Outcome, string>>>> = {
  unicode: { running: '•', paused: '‖', pending: '○', done: '✓', warned: '!', skipped: '↓', short: '■', failed: '✗' },
  ascii: { running: '*', paused: '=', pending: '.', done: '+', warned: '!', skipped: '>', short: '~', failed: 'x' },
};
