// Each emulator is constructed with `{ command, cwd, env, columns, rows }`, closes when the test ends, and has:
//   lines     scrollback and screen, with wrapped lines joined and no blank lines at the end
//   rows      every row of the screen
//   redText   what on the screen has a red background
//   reserved  how many rows are outside the scroll region
//   type(keys), resize(columns, rows)
// Its static `variables` are those that the real terminal would set, where the adapter has to stand in for that.
import { spawnSync } from 'node:child_process';
import { Ghostty } from './ghostty.js';
import { GnuScreen } from './gnu-screen.js';
import { Kitty } from './kitty.js';
import { Tmux } from './tmux.js';
import { Vte } from './vte.js';
import { Xterm } from './xterm.js';

export const EMULATORS = { xterm: Xterm, tmux: Tmux, ghostty: Ghostty, screen: GnuScreen, vte: Vte, kitty: Kitty };

export const hasTmux = spawnSync('tmux', ['-V']).status === 0;

/** The emulators of this run. `TEST_TERMINALS` lists others, with commas between. */
export const TERMINALS = process.env.TEST_TERMINALS?.split(',') ?? (hasTmux ? ['xterm', 'tmux'] : ['xterm']);

/** True under `npm run test:terminals`, which has time for more cases than `npm test`. */
export const isWideRun = process.env.TEST_TERMINALS !== undefined;

/** Each emulator as it is locally and, in a wide run, as it is over ssh or under sudo, with a name for the test. */
export const TERMINAL_SETUPS = TERMINALS.flatMap((terminal) => [
  [terminal, { terminal }],
  ...(isWideRun ? [[`${terminal} with only TERM`, { terminal, hasOnlyTerm: true }]] : []),
]);
