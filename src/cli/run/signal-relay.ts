// The command stays in our process group, so that it keeps the terminal. A signal to the group, such as Ctrl-C, has then
// reached it already, and one to us alone has not. Node does not say which it was, so a witness in the group does.
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { builtins } from '../../support/builtins.js';
import { findDescendants, terminate } from '../../support/process-tree.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGALRM', 'SIGUSR1', 'SIGUSR2'] as const;

/** A signal that the witness got this shortly before we heard ours was the same one. */
const SAME_SIGNAL_MS = 250;

// It names each signal that it gets, is told the command's id, and answers an empty line with one. At the end of its
// input we have been killed, and it ends the command with its descendants. `read` fails on a signal too.
const WITNESS = `# footlights: tells whether a signal was for the whole process group
for name in INT TERM HUP QUIT ALRM USR1 USR2; do trap "woken=1; echo SIG$name" $name; done
while :; do
  woken=
  read -r line || { [ "$woken" ] && continue; break; }
  if [ "$line" ]; then command=$line; else echo; fi
done
end() {
  set -- "$1" $(cat /proc/"$1"/task/*/children || pgrep -P "$1")
  kill "$1"
  shift
  for child; do end "$child"; done
}
[ "$command" ] && end "$command"`;

/** Sees to it that each signal to us reaches the command once. Make it before the command is spawned. */
export class SignalRelay {
  /** The last signal that came. */
  heard: NodeJS.Signals | undefined;
  #command: ChildProcess | undefined;
  #witness: ChildProcess | undefined;
  readonly #witnessedAt = new Map<string, number>();
  /** The signals that wait for the witness to answer, by which time it has named its own. */
  readonly #waiting: { signal: NodeJS.Signals; at: number }[] = [];
  /** The descendants at the time of a signal that only the command was sent. */
  #unsignalled: number[] = [];

  constructor() {
    const isWindows = process.platform === 'win32';
    if (!isWindows) this.#startWitness();
    for (const signal of isWindows ? (['SIGINT', 'SIGBREAK'] as const) : SIGNALS) {
      process.on(signal, () => {
        this.heard = signal;
        // Windows tells every process of a console.
        if (isWindows) return;
        this.#waiting.push({ signal, at: performance.now() });
        if (this.#witness) this.#witness.stdin?.write('\n');
        else this.#relayNext();
      });
    }
  }

  follow(command: ChildProcess): void {
    this.#command = command;
    if (command.pid !== undefined) this.#witness?.stdin?.write(`${command.pid}\n`);
    command.once('exit', () => {
      this.#witness?.kill('SIGKILL');
      // A shell that a signal ends leaves its children running.
      terminate(this.#unsignalled);
    });
  }

  #startWitness(): void {
    const witness = builtins
      .childProcess()
      .spawn('/bin/sh', ['-c', WITNESS], { stdio: ['pipe', 'pipe', 'ignore'], env: {}, cwd: '/' });
    witness.on('error', () => {}).unref();
    if (witness.pid === undefined) return;
    this.#witness = witness;
    for (const stream of [witness.stdin, witness.stdout] as Socket[]) stream.on('error', () => {}).unref();
    witness.stdout.on('data', (bytes) => {
      for (const line of String(bytes).split('\n').slice(0, -1)) {
        if (line === '') this.#relayNext();
        else this.#witnessedAt.set(line, performance.now());
      }
    });
    witness.stdout.on('close', () => {
      this.#witness = undefined;
      while (this.#waiting.length > 0) this.#relayNext();
    });
  }

  #relayNext(): void {
    const next = this.#waiting.shift();
    const command = this.#command;
    if (!next || command?.pid === undefined || command.exitCode !== null || command.signalCode !== null) return;
    if ((this.#witnessedAt.get(next.signal) ?? -Infinity) > next.at - SAME_SIGNAL_MS) return;
    if (!next.signal.startsWith('SIGUSR')) this.#unsignalled = findDescendants(command.pid);
    command.kill(next.signal);
  }
}
