import type { Outcome } from '../../rows/outcome.js';

/** One cell each, and none is a frame of the spinner that it replaces. `running` is for plain lines. */
export const MARKS: Readonly<Record<'unicode' | 'ascii', Readonly<Record<Outcome, string>>>> = {
  unicode: { running: '•', paused: '‖', pending: '○', done: '✓', warned: '!', skipped: '↓', short: '■', failed: '✗' },
  ascii: { running: '*', paused: '=', pending: '.', done: '+', warned: '!', skipped: '>', short: '~', failed: 'x' },
};
