import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import type { CounterHandle } from '../api/counter-handle.js';
import type { Counter, CounterSource } from '../api/types.js';
import { builtins } from '../support/builtins.js';
import { aCount, anObject, check, type Rules, rule } from '../support/checks.js';
import { findDescendants, terminate } from '../support/process-tree.js';
import { setRealTimer } from '../support/real-timer.js';
import { PLACED_RULES, type PlacedOptions } from './parent-option.js';

/** The options of `run()`. Those of the child are as for `spawn`. */
export interface RunOptions extends PlacedOptions {
  /** The child's working directory. */
  cwd?: string | URL;
  /** The child's variables, in place of `process.env`. Ours are added. */
  env?: Readonly<Record<string, string | undefined>>;
  /** Runs the command in a shell: the system's, or the one named. */
  shell?: boolean | string;
  /** Sends SIGTERM to the child and its descendants, and rejects. */
  signal?: AbortSignal;
  /** How many lines of output show under the row. Default 3. */
  lines?: number;
}

/** How a child ended. One of the two is null. */
export interface Exit {
  readonly status: number | null;
  readonly signal: ChildProcess['signalCode'];
}

/** What a child started in the background may hold its pipes for good, so they are waited for only this long. */
const LAST_OUTPUT_MS = 250;
const ABORT_MS = 100;

export const runRules = (): Rules<RunOptions> => ({
  ...PLACED_RULES,
  cwd: rule('a path or a URL', (value) => typeof value === 'string' || value instanceof URL),
  env: anObject,
  shell: rule('true, false or the path of a shell', (value) => typeof value === 'boolean' || typeof value === 'string'),
  signal: rule('an AbortSignal', (value) => typeof (value as AbortSignal | null)?.aborted === 'boolean'),
  lines: aCount,
});

/** For a person to read. It is never run. */
export const commandLineOf = (command: string, args: readonly string[]): string =>
  [command, ...args.map((word) => (/^[^\s'"]+$/.test(word) ? word : `'${word}'`))].join(' ');

export const describeExit = ({ status, signal }: Exit): string =>
  signal ? `was ended by ${signal}` : `exited with status ${status}`;

/** Resolves once the child has exited and `outputs` have been read. Rejects if it cannot start, or is aborted. */
export function exitOf(child: ChildProcess, outputs: readonly Socket[]): Promise<Exit> {
  return new Promise((resolve, reject) => {
    child.on('error', reject).once('exit', (status, signal) => {
      const finish = (): void => {
        for (const output of outputs) output.unref?.();
        resolve({ status, signal });
      };
      const finishIfRead = (): unknown => outputs.every((output) => output.destroyed) && finish();
      for (const output of outputs) output.once('close', finishIfRead);
      finishIfRead();
      // After a block the timer comes first, and the output that waits is read just after it.
      setRealTimer(() => builtins.timers().setImmediate(finish), LAST_OUTPUT_MS);
    });
  });
}

/** Shows the child's output under the row, and returns those streams. */
export function tailOutputs(counter: Counter, { stdout, stderr }: ChildProcess, lines: number | undefined): Socket[] {
  const outputs = [stdout, stderr].filter(Boolean) as Socket[];
  for (const output of outputs) counter.tail(output, { lines });
  return outputs;
}

export function runCommand(
  source: CounterSource,
  command: string,
  args: readonly string[],
  options: RunOptions,
): Promise<void> {
  check(
    'the command',
    command,
    rule('a string that is not empty', (value) => typeof value === 'string' && value !== ''),
  );
  check(
    'the arguments',
    args,
    rule('a list of strings', (list) => Array.isArray(list) && list.every((word) => typeof word === 'string')),
  );
  const { cwd, env = process.env, shell, signal, lines, ...own } = options;
  return source.step({ desc: commandLineOf(command, args), ...own }, async (counter) => {
    // A counter of an older copy of the package has no `env`.
    const variables = { ...env, ...(counter as Partial<CounterHandle>).env?.(true) };
    let child: ChildProcess | undefined;
    // npm and shells leave their children running. This comes before `spawn`'s listener, while they are still its own.
    const endDescendants = (): void =>
      terminate(child?.pid && child.exitCode === null ? findDescendants(child.pid) : []);
    signal?.addEventListener('abort', endDescendants);
    try {
      child = builtins
        .childProcess()
        .spawn(command, args, { cwd, env: variables, shell, signal, stdio: ['ignore', 'pipe', 'pipe'] });
      const exit = await exitOf(child, tailOutputs(counter, child, lines));
      if (exit.status === 0) return;
      // Ctrl-C reaches the child too, whose exit can be heard of before the handler that aborts has run.
      if (signal && (exit.signal || Number(exit.status) > 128))
        await builtins.timers().promises.setTimeout(ABORT_MS, undefined, { signal });
      throw Object.assign(new Error(`${command} ${describeExit(exit)}`), exit);
    } finally {
      signal?.removeEventListener('abort', endDescendants);
    }
  });
}
