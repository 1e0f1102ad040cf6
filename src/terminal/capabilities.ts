import { builtins } from '../support/builtins.js';
import type { OutputStream } from '../support/safe-write.js';
import type { ColorDepth } from '../text/color.js';
import { feedsPager } from './job-control.js';

/** How rows reach the stream. */
export type DisplayMode = 'region' | 'inline' | 'plain';

type Environment = Readonly<Record<string, string | undefined>>;

const FIRST_WINDOWS_WITH_REGIONS = 19041;
const FORCED_DEPTHS: Readonly<Record<string, ColorDepth>> = { 0: 0, false: 0, 2: 8, 3: 24 };

const isSet = (value: string | undefined): boolean => value !== undefined && !/^(|0|false)$/i.test(value);

function mishandlesRegions(env: Environment): boolean {
  if (env.ZELLIJ !== undefined) return true;
  // tmux does its own emulation, whatever it was started from.
  if (env.TMUX) return false;
  if (env.TERMINAL_EMULATOR === 'JetBrains-JediTerm' || env.TERM_PROGRAM === 'WarpTerminal') return true;
  if (process.platform !== 'win32' || env.WT_SESSION || env.TERM_PROGRAM) return false;
  return Number(builtins.os().release().split('.')[2]) < FIRST_WINDOWS_WITH_REGIONS;
}

export function detectMode(stream: OutputStream, env: Environment): DisplayMode {
  if (!stream.isTTY || env.TERM === 'dumb' || isSet(env.CI)) return 'plain';
  // turbo gives each task a terminal of its own, and copies the lines of all onto one screen, or into its TUI. That of
  // turbo 2.5 loses lines under pinned rows, and a task is not told the version.
  if (env.TURBO_HASH) return 'plain';
  if ((stream as { fd?: number }).fd === 2 && feedsPager()) return 'plain';
  return mishandlesRegions(env) ? 'inline' : 'region';
}

/** Node's `getColorDepth` lets FORCE_COLOR lower the depth, warns when NO_COLOR is set too, and is only on TTYs. */
export function detectColorDepth(isLive: boolean, env: Environment): ColorDepth {
  const { FORCE_COLOR: forced, COLORTERM = '', TERM = '' } = env;
  if (forced === undefined && (env.NO_COLOR || !isLive)) return 0;
  const floor = FORCED_DEPTHS[forced ?? ''] ?? 4;
  if (floor === 0) return 0;
  const own = /^(truecolor|24bit)$/.test(COLORTERM) || env.WT_SESSION ? 24 : TERM.includes('256') ? 8 : 4;
  return Math.max(floor, own) as ColorDepth;
}

/** With no locale at all, as in most containers, the terminal at the other end is nearly always UTF-8. */
export function detectUnicode(env: Environment): boolean {
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG;
  return env.TERM !== 'linux' && (!locale || /utf-?8/i.test(locale));
}

/** How long a size must hold before rows are pinned again. tmux passes sizes on only every 250 ms. */
export function settleMs(env: Environment): number {
  return env.TMUX || /^(tmux|screen)/.test(env.TERM ?? '') ? 320 : 150;
}
