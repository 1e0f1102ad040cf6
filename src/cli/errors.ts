import { breakCommands } from '../support/ci-commands.js';
import { toPlainText } from '../support/control-characters.js';
import { safeWrite } from '../support/safe-write.js';
import { standardStream } from '../support/standard-streams.js';
import { messageOf } from '../support/warn.js';

/** Words an I/O error: Node's "ENOSPC: no space left on device, write" keeps only its middle. */
function describeFailure(action: string, error: unknown): string {
  const message = messageOf(error);
  return `cannot ${action}: ${/^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message}.`;
}

/** The path `-` is stdin. */
export const cannotRead = (path: string, error: unknown): string =>
  describeFailure(`read ${path === '-' ? 'the input' : JSON.stringify(path)}`, error);

export const cannotWrite = (what: string, error: unknown): string => describeFailure(`write ${what}`, error);

export function printError(message: string): void {
  safeWrite(standardStream(2), `footlights: ${breakCommands(toPlainText(message))}\n`);
}
