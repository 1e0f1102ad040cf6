import { messageOf } from '../support/warn.js';

/** Words an I/O error: Node's "ENOSPC: no space left on device, write" keeps only its middle. */
export function failure(action: 'read' | 'write', path: string, error: unknown): string {
  const message = messageOf(error);
  const what = path === '-' ? (action === 'read' ? 'the input' : 'the output') : JSON.stringify(path);
  return `cannot ${action} ${what}: ${/^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message}.`;
}
