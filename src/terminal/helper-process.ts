import type { ChildProcess, StdioOptions } from 'node:child_process';
import type { Socket } from 'node:net';
import { builtins } from '../support/builtins.js';
import { isNode } from '../support/runtime.js';

const SHELL = '/bin/sh';

// It has the terminal as its stderr, since a child that has it as its stdout stops the spinners.
// Each message is a line: a name, a tab, and bytes to print later. Rows hold no tab or newline, so no text of the
// user's can pass for a message. `read` fails both at the end of input and on a signal; `woken` tells them apart.
const SCRIPT = `# footlights: restores the terminal if its parent cannot
trap '' INT TERM HUP QUIT USR1 USR2 ALRM TTOU TTIN
trap 'woken=1; printf %s "$restore" >&2' TSTP
while :; do
  woken=
  IFS= read -r line <&3 || { [ "$woken" ] && continue; break; }
  case $line in
    'restore\t'*) restore=\${line#*\t} ;;
    'final\t'*) final=\${line#*\t} ;;
    'alone\t'*) alone=\${line#*\t}; trap 'woken=1; job=1' INT TERM HUP QUIT ;;
  esac
done
trap '' INT TERM HUP QUIT
[ "$job" ] || final=\${alone:-$final}
printf %s "$restore$final" >&2`;

type Message = 'restore' | 'final' | 'alone';

export const helperMessage = (name: Message, text: string): string => `${name}\t${text}\n`;

const inputOf = (shell: ChildProcess): Socket | undefined => shell.stdio?.[3] as Socket | undefined;

interface Permissions {
  Deno?: { permissions: { querySync(request: { name: 'run' }): { state: string } } };
  process: { permission?: { has(scope: string): boolean } };
}

export function canStartHelper(): boolean {
  if (process.platform === 'win32') return false;
  const { Deno, process: node } = globalThis as Permissions;
  // A permission model that allows processes may still forbid looking for the shell.
  if (Deno) return Deno.permissions.querySync({ name: 'run' }).state === 'granted';
  return node.permission?.has('child') ?? builtins.fs().existsSync(SHELL);
}

/** A shell that outlives the program by a moment, for the endings that run no JavaScript, and for Ctrl-Z. */
export class HelperProcess {
  readonly #descriptor: number;
  readonly #onStart: (shell: ChildProcess) => void;
  readonly #texts = { restore: '', final: '', alone: '' };
  #isFinalKnown = true;
  #shell: ChildProcess | undefined;

  constructor(descriptor: number, onStart: (shell: ChildProcess) => void) {
    this.#descriptor = descriptor;
    this.#onStart = onStart;
  }

  /** For another thread to send messages by. Node has no public way to it, so it may be missing. */
  get inputDescriptor(): number | undefined {
    const descriptor = (this.#input as { _handle?: { fd?: number } | null } | undefined)?._handle?.fd ?? -1;
    return descriptor >= 0 ? descriptor : undefined;
  }

  /** False when there is no shell to be had. */
  start(): boolean {
    try {
      this.#shell ??= this.#spawn();
    } catch {
      return false;
    }
    return this.#shell.pid !== undefined;
  }

  /**
   * `restore` is printed on Ctrl-Z and when the program is gone; `final` follows it then. Any `alone` text takes
   * its place, unless a signal came to the whole job, and so to the other programs whose rows are among them.
   */
  set(name: Message, text: string): void {
    if (text === this.#texts[name] && (name !== 'final' || this.#isFinalKnown)) return;
    if (name === 'final') this.#isFinalKnown = true;
    this.#texts[name] = text;
    if (!this.#input?.writable) return;
    this.#input.write(helperMessage(name, text));
    if (this.#input.writableLength === 0 || !isNode()) return;
    // A shell that has fallen behind would print rows that are long out of date.
    this.#shell?.kill('SIGKILL');
    this.#shell = undefined;
    const texts = Object.entries(this.#texts) as [Message, string][];
    if (this.start()) this.#input.write(texts.map((entry) => helperMessage(...entry)).join(''));
  }

  /** Another thread has sent final rows, so the next ones must go out even if they look unchanged. */
  forgetFinal(): void {
    this.#isFinalKnown = false;
  }

  #spawn(): ChildProcess {
    // The messages do not go to its stdin, which Bun writes to only when the event loop turns.
    const stdio: StdioOptions = ['ignore', 'ignore', this.#descriptor, 'pipe'];
    const shell = builtins.childProcess().spawn(SHELL, ['-c', SCRIPT], { stdio, env: {}, cwd: '/' });
    shell.on('error', () => {}).unref();
    inputOf(shell)
      ?.on('error', () => {})
      .unref?.();
    this.#onStart(shell);
    return shell;
  }

  get #input(): Socket | undefined {
    return this.#shell && inputOf(this.#shell);
  }
}
