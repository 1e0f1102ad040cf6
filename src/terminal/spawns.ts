// Hears of the children that this thread starts, just before they start, on any system.
import type { ChildProcess } from 'node:child_process';
import { builtins } from '../support/builtins.js';
import { isNode } from '../support/runtime.js';
import { wrapMethod } from '../support/wrap-method.js';

export interface Spawn {
  /** The descriptor of ours that becomes its stdout, if one does. */
  readonly stdout: number | undefined;
  /** Missing for a synchronous child. */
  readonly child?: ChildProcess;
}

/** Returns what to call when the child has ended, if that matters. */
export type SpawnListener = (spawn: Spawn) => (() => void) | undefined;

function stdoutIn(options: unknown): number | undefined {
  const { stdio } = options as { stdio?: unknown };
  const entry: unknown = Array.isArray(stdio) ? stdio[1] : stdio;
  const descriptor = entry === 'inherit' ? 1 : ((entry as { fd?: unknown } | undefined)?.fd ?? entry);
  return typeof descriptor === 'number' ? descriptor : undefined;
}

/** Node announces a child before it has its options. */
function watchAsynchronous(listener: SpawnListener): () => void {
  const onCreated = (message: unknown): void => {
    const child = (message as { process: ChildProcess }).process;
    const undo = wrapMethod(child, 'spawn', ([options], spawn) => {
      undo();
      const onEnd = listener({ stdout: stdoutIn(options), child });
      try {
        return spawn();
      } finally {
        if (child.pid === undefined) onEnd?.();
        else if (onEnd) child.once('exit', onEnd);
      }
    });
  };
  builtins.diagnostics().subscribe('child_process', onCreated);
  return () => builtins.diagnostics().unsubscribe('child_process', onCreated);
}

/** Nothing public announces `execSync` and its kin, and once they run it is too late to draw. This is the way past all three. */
function watchSynchronous(listener: SpawnListener): (() => void) | undefined {
  const { binding } = process as { binding?: (name: string) => object };
  try {
    // Under --pending-deprecation it has another name, and would print a warning.
    if (binding?.name !== 'binding') return undefined;
    return wrapMethod(binding('spawn_sync'), 'spawn', ([options], spawn) => {
      const onEnd = listener({ stdout: stdoutIn(options) });
      try {
        return spawn();
      } finally {
        onEnd?.();
      }
    });
  } catch {
    // The permission model refuses it.
    return undefined;
  }
}

/** Returns what undoes it. */
export function watchSpawns(listener: SpawnListener): () => void {
  const undoers = isNode() ? [watchAsynchronous(listener), watchSynchronous(listener)] : [];
  return () => {
    for (const undo of undoers) undo?.();
  };
}
