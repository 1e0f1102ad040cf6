import { expect } from 'vitest';
import { project } from './programs.js';
import { EMULATORS } from './terminals/index.js';
import { eventually } from './wait.js';

export { hasTmux, isWideRun, TERMINAL_SETUPS, TERMINALS } from './terminals/index.js';

const BASH = ['bash', '--norc', '--noprofile', '-i'];
// The prompt shows the last exit status.
const SHELL_VARIABLES = ['PS1=[$?]', 'HISTFILE=/dev/null', 'BASH_SILENCE_DEPRECATION_WARNING=1'];
/** Drops all that tells which terminal this is but TERM, as ssh and sudo do. */
const ONLY_TERM = ['sh', '-c', 'exec env -i TERM="$TERM" LANG="$LANG" PATH="$PATH" "$@"', 'sh'];

/** An interactive bash in one of the emulators, with all that the emulator has. */
const shellIn = (Emulator) =>
  class Shell extends Emulator {
    constructor(where, { columns, rows, env, hasOnlyTerm }) {
      const variables = [...SHELL_VARIABLES, ...Object.entries(env).map(([name, value]) => `${name}=${value}`)];
      const command = [...(hasOnlyTerm ? ONLY_TERM : ['env']), ...variables, ...BASH];
      super({ command, cwd: where.path, env: { ...where.env, ...Emulator.variables }, columns, rows });
      this.project = where;
    }

    get text() {
      return this.lines.join('\n');
    }

    open(gate) {
      this.project.open(gate);
    }

    sees(pattern) {
      return eventually(() => expect(this.text).toMatch(pattern));
    }

    /** Waits for the prompt, and returns the exit status that it shows. */
    status() {
      return eventually(() => {
        const { text } = this;
        expect(text).toMatch(/\[\d+\]$/);
        return Number(/\[(\d+)\]$/.exec(text)[1]);
      });
    }

    async enter(command) {
      const before = this.text;
      this.type(`${command}\r`);
      await eventually(() => expect(this.text).not.toBe(before));
    }

    /** What has been printed between the first command and the prompt after it. */
    get output() {
      const lines = this.lines.slice(1);
      return /^\[\d+\]$/.test(lines.at(-1)) ? lines.slice(0, -1) : lines;
    }
  };

/** Starts a shell and types the command, which by default runs `main.mjs`. */
export async function inShell(
  programs,
  { terminal = 'xterm', hasOnlyTerm = false, columns = 80, rows = 16, env = {}, command = 'node main.mjs' } = {},
) {
  const Shell = shellIn(EMULATORS[terminal]);
  const shell = new Shell(project(programs), { columns, rows, env, hasOnlyTerm });
  await shell.status();
  await shell.enter(command);
  return shell;
}
