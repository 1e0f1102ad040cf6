#!/usr/bin/env node
import { builtins } from '../support/builtins.js';
import { safeWrite } from '../support/safe-write.js';
import { messageOf } from '../support/warn.js';
import { type Arguments, readArguments } from './arguments.js';
import { checkInputs } from './copy/inputs.js';
import { startCopy } from './copy/start-copy.js';
import { showProgress } from './display/show-progress.js';
import { cannotWrite, printError } from './errors.js';
import { UsageError } from './flags.js';
import { completionScript, helpText, manPage } from './manual.js';
import { readSettings } from './settings.js';

function version(): string {
  return JSON.parse(builtins.fs().readFileSync(new URL('../package.json', import.meta.url), 'utf8')).version;
}

function save(path: string, text: string): void {
  try {
    builtins.fs().writeFileSync(path, text);
  } catch (error) {
    throw new Error(cannotWrite(JSON.stringify(path), error));
  }
}

/** True when a flag asked for a document, and there is no data to move. */
function writeDocuments({ flags }: Arguments): boolean {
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
  if (writeDocuments(args)) return;
  const settings = readSettings(args);
  checkInputs(args.paths);
  const copy = startCopy(settings.copy, args.paths);
  await showProgress(settings, copy);
  for (const message of await copy.errors) {
    printError(message);
    process.exitCode = 1;
  }
}

main().catch((error: unknown) => {
  printError(messageOf(error));
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
