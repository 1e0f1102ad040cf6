export type TaskbarState = 'normal' | 'error' | 'unknown' | 'paused';

const STATE_CODES: Readonly<Record<TaskbarState, number>> = { normal: 1, error: 2, unknown: 3, paused: 4 };

/** OSC 9;4, which Windows Terminal, ConEmu, Ghostty and others show in the taskbar or the tab. */
export function taskbarSequence(state: TaskbarState, percentage: number): string {
  return `\x1b]9;4;${STATE_CODES[state]};${Math.min(100, Math.max(0, Math.floor(percentage)))}\x07`;
}
