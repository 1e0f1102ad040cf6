// OSC 9;4, which Windows Terminal, Ghostty and others show in the taskbar or the tab.

export type TaskbarState = 'normal' | 'error' | 'unknown' | 'paused';

const STATE_CODES: Readonly<Record<TaskbarState, number>> = { normal: 1, error: 2, unknown: 3, paused: 4 };
/** Ghostty drops progress that is not sent again within about 15 seconds. */
const RENEW_MS = 5000;

// VTE ignores these when they end in BEL.
export const CLEAR_TASKBAR = '\x1b]9;4;0;0\x1b\\';

export function taskbarSequence(state: TaskbarState, percentage: number): string {
  return `\x1b]9;4;${STATE_CODES[state]};${Math.min(100, Math.max(0, Math.floor(percentage)))}\x1b\\`;
}

/** What one thread has sent to the taskbar. */
export class Taskbar {
  #text = '';
  #sentAt = 0;

  /** What to write for it to show `text`, which is a whole sequence, or empty. */
  change(text: string, now: number): string {
    if (text === this.#text && (text === '' || now - this.#sentAt < RENEW_MS)) return '';
    this.#text = text;
    this.#sentAt = now;
    return text || CLEAR_TASKBAR;
  }
}
