#!/usr/bin/env node
import { builtins } from '../support/builtins.js';
import { safeWrite } from '../support/safe-write.js';
import { standardStream } from '../support/standard-streams.js';
import { messageOf } from '../support/warn.js';
import { type Arguments, readArguments } from './arguments.js';
import { checkInputs } from './copy/inputs.js';
import { type Copy, copyWithoutThread, startCopy } from './copy/start-copy.js';
import { isDisabled } from './display/manager-options.js';
import { showProgress } from './display/show-progress.js';
import { cannotWrite, printError } from './errors.js';
import { UsageError } from './flags.js';
import { completionScript, helpText, manPage } from './manual.js';
import { runCommand } from './run/run-command.js';
import { readSettings, type Settings } from './settings.js';
import { watch } from './watch/watch.js';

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
  if (flags.has('help')) safeWrite(standardStream(1), helpText());
  else if (flags.has('version')) safeWrite(standardStream(1), `${version()}\n`);
  else if (shell !== undefined) safeWrite(standardStream(1), completionScript(shell));
  else {
    if (manFolder !== undefined) save(`${manFolder || '.'}/footlights.1`, manPage(version()));
    if (completionFolder !== undefined)
      save(`${completionFolder || '.'}/footlights_completion.sh`, completionScript('bash'));
    return manFolder !== undefined || completionFolder !== undefined;
  }
  return true;
}

/** Returns a message for each thing that went wrong. */
async function copyWithProgress(settings: Settings, paths: readonly string[]): Promise<readonly string[]> {
  let copy: Copy;
  try {
    copy = startCopy(settings.copy, paths);
  } catch (error) {
    if (!isDisabled(settings)) printError(`copying with no progress shown: ${messageOf(error)}.`);
    return copyWithoutThread(settings.copy, paths);
  }
  await showProgress(settings, copy);
  return copy.errors;
}

async function main(): Promise<void> {
  const args = readArguments(process.argv.slice(2), process.env, builtins.fs().existsSync);
  if (writeDocuments(args)) return;
  const settings = readSettings(args);
  const watched = args.flags.get('watch')?.text;
  if (args.command || watched !== undefined) {
    process.exitCode = await (args.command ? runCommand(settings, args.command) : watch(settings, watched as string));
    return;
  }
  checkInputs(args.paths);
  for (const message of await copyWithProgress(settings, args.paths)) {
    printError(message);
    process.exitCode = 1;
  }
}

main().catch((error: unknown) => {
  printError(messageOf(error));
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
