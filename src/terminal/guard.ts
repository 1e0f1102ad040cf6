import type { Socket } from 'node:net';
import { builtins } from '../support/builtins.js';
import { CLEAR_TASKBAR, ERASE_BELOW, RESET_MARGINS } from './escapes.js';

const quoted = (sequence: string): string =>
  `'${sequence.replaceAll('\x1b', '\\033').replaceAll('\r', '\\r').replaceAll('\x07', '\\007')}'`;

// `read` fails both at the end of input and on a trapped signal; `woken` tells them apart.
const SCRIPT = `# footlights: restores the terminal if its parent cannot
restore() {
  [ "$rows" ] && printf ${quoted(RESET_MARGINS + ERASE_BELOW)}
  [ "$taskbar" ] && printf ${quoted(CLEAR_TASKBAR)}
}
trap '' TERM HUP QUIT TTOU TTIN
trap 'woken=1; interrupted=$watching' INT
trap 'woken=1; restore' TSTP
while :; do
  woken=
  read -r word <&3 || { [ "$woken" ] && continue; break; }
  case $word in
    pinned) rows=1 ;;
    released) rows= ;;
    taskbar) taskbar=1 ;;
    no-taskbar) taskbar= ;;
    watch) watching=1 interrupted= ;;
    ignore) watching= interrupted= ;;
    relay) [ "$interrupted" ] && kill -INT $PPID; watching= interrupted= ;;
  esac
done
restore`;

/**
 * `watch` and `ignore` say whether Ctrl-C would now end the program through our signal listener. `relay` sends
 * one again that the listener was removed too early to see.
 */
export type GuardWord = 'pinned' | 'released' | 'taskbar' | 'no-taskbar' | 'watch' | 'ignore' | 'relay';

/** A shell that outlives the program by a moment, for the endings that run no JavaScript, and for Ctrl-Z. */
export class Guard {
  #input: Socket | undefined;
  #wasStarted = false;
  #isWatching = false;

  /** Once only. Where it fails, signal-exit alone serves. */
  start(descriptor: unknown): void {
    if (this.#wasStarted || typeof descriptor !== 'number' || process.platform === 'win32') return;
    this.#wasStarted = true;
    try {
      if (!maySpawn()) return;
      // Not its stdin, which Bun writes to only when the event loop turns.
      const shell = builtins
        .childProcess()
        .spawn('/bin/sh', ['-c', SCRIPT], { stdio: ['ignore', descriptor, 'ignore', 'pipe'], env: {}, cwd: '/' });
      const giveUp = (): void => {
        this.#input = undefined;
      };
      shell.on('error', giveUp).unref();
      this.#input = shell.stdio[3]?.on('error', giveUp) as Socket | undefined;
      this.#input?.unref?.();
      if (this.#isWatching) this.tell('watch');
    } catch {
      this.#input = undefined;
    }
  }

  tell(word: GuardWord): void {
    if (word === 'watch' || word === 'ignore' || word === 'relay') this.#isWatching = word === 'watch';
    if (this.#input?.writable) this.#input.write(`${word}\n`);
  }
}

interface DenoGlobal {
  Deno?: { permissions: { querySync(request: { name: 'run' }): { state: string } } };
}

/** Deno would ask the user, where Node's permission model throws. */
function maySpawn(): boolean {
  const { Deno } = globalThis as DenoGlobal;
  return Deno === undefined || Deno.permissions.querySync({ name: 'run' }).state === 'granted';
}
