import { builtins } from '../support/builtins.js';
import type { OutputStream } from '../support/safe-write.js';
import type { ColorDepth } from '../text/color.js';
import { feedsPager } from './job-control.js';

/** How rows reach the stream. */
export type DisplayMode = 'region' | 'inline' | 'plain';

export type DriftingTerminal = 'xterm.js' | 'kitty';

type Environment = Readonly<Record<string, string | undefined>>;

const FIRST_WINDOWS_WITH_REGIONS = 19041;
const OTHER_TERMINALS =
  /^(TMUX|STY|ZELLIJ|NVIM|VIM_TERMINAL|(VTE|XTERM|KONSOLE)_VERSION|ALACRITTY_.*|WSL_DISTRO_NAME)$/;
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
  const isWanted = isSet(env.CLICOLOR_FORCE) || (isLive && env.CLICOLOR !== '0');
  if (forced === undefined && (env.NO_COLOR || env.NODE_DISABLE_COLORS || !isWanted)) return 0;
  const floor = FORCED_DEPTHS[forced ?? ''] ?? 4;
  if (floor === 0) return 0;
  const own = /^(truecolor|24bit)$/.test(COLORTERM) || env.WT_SESSION ? 24 : TERM.includes('256') ? 8 : 4;
  return Math.max(floor, own) as ColorDepth;
}

/** Others may take the taskbar's sequence for a desktop notification, and show one for each frame. */
export function detectTaskbar(env: Environment): boolean {
  const isNamed = /^(WezTerm|ghostty)$/.test(env.TERM_PROGRAM ?? '') || env.TERM === 'xterm-ghostty';
  const isAnnounced = /P(?![a-z])/.test(env.TERM_FEATURES ?? '') || Number.parseInt(env.PTYXIS_VERSION ?? '', 10) >= 48;
  return isNamed || isAnnounced || Boolean(env.WT_SESSION) || env.ConEmuANSI === 'ON';
}

/** With no locale at all, as in most containers, the terminal at the other end is nearly always UTF-8. */
export function detectUnicode(env: Environment): boolean {
  const locale = env.LC_ALL || env.LC_CTYPE || env.LANG;
  return env.TERM !== 'linux' && (!locale || /utf-?8/i.test(locale));
}

/** The terminal, if it is sure to be one whose cursor drifts in a resize. */
export function detectDrift(env: Environment): DriftingTerminal | undefined {
  if (env.TERM === 'xterm-kitty') return 'kitty';
  // A terminal that is started from VS Code's inherits the name, and Windows' console redraws by itself.
  const isInner = Object.keys(env).some((name) => OTHER_TERMINALS.test(name)) || process.platform === 'win32';
  return env.TERM_PROGRAM === 'vscode' && env.TERM === 'xterm-256color' && !isInner ? 'xterm.js' : undefined;
}

/** How long a size must hold before rows are pinned again. tmux passes sizes on only every 250 ms. */
export function settleMs(env: Environment): number {
  return env.TMUX || /^(tmux|screen)/.test(env.TERM ?? '') ? 320 : 150;
}
