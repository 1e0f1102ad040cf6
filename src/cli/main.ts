#!/usr/bin/env node
import { builtins } from '../support/builtins.js';
import { safeWrite } from '../support/safe-write.js';
import { messageOf } from '../support/warn.js';
import { type Arguments, readArguments } from './arguments.js';
import { failure } from './failure.js';
import { UsageError } from './flags.js';
import { Inputs } from './inputs.js';
import { jobOf } from './job.js';
import { completionScript, helpText, manPage } from './manual.js';
import { complain, startPump } from './pump-thread.js';
import { showProgress } from './show.js';

function version(): string {
  return JSON.parse(builtins.fs().readFileSync(new URL('../package.json', import.meta.url), 'utf8')).version;
}

function save(path: string, text: string): void {
  try {
    builtins.fs().writeFileSync(path, text);
  } catch (error) {
    throw new Error(failure('write', path, error));
  }
}

/** True when a flag asked for a document, and there is no data to move. */
function giveDocuments({ flags }: Arguments): boolean {
  const [shell, manFolder, completionFolder] = (['completion', 'manpath', 'comppath'] as const).map(
    (name) => flags.get(name)?.text,
  );
  if (flags.has('help')) safeWrite(process.stdout, helpText());
  else if (flags.has('version')) safeWrite(process.stdout, `${version()}\n`);
  else if (shell !== undefined) safeWrite(process.stdout, completionScript(shell));
  else {
    if (manFolder !== undefined) save(`${manFolder || '.'}/footlights.1`, manPage(version()));
    if (completionFolder !== undefined)
      save(`${completionFolder || '.'}/footlights_completion.sh`, completionScript('bash'));
    return manFolder !== undefined || completionFolder !== undefined;
  }
  return true;
}

async function main(): Promise<void> {
  const args = readArguments(process.argv.slice(2), process.env, builtins.fs().existsSync);
  if (giveDocuments(args)) return;
  const job = jobOf(args, () => new Inputs(args.files).size());
  const error = await showProgress(job, startPump(job, new Inputs(args.files).paths));
  if (error !== undefined) throw new Error(error);
}

main().catch((error: unknown) => {
  complain(messageOf(error));
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
