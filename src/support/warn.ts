import { breakCommands } from './ci-commands.js';
import { toPlainText } from './control-characters.js';

const MAX_TOPICS = 1000;
const warned = new Set<string>();

/** Reports a problem that must not stop the program, once for each topic. */
export function warnOnce(topic: string, message: string): void {
  if (warned.has(topic) || warned.size >= MAX_TOPICS) return;
  warned.add(topic);
  process.emitWarning(breakCommands(toPlainText(message)), 'FootlightsWarning');
}

/** A `Response` or an `Event` keeps all that it has in getters, which JSON does not read. */
function dataOf(value: object): string {
  const json = JSON.stringify(value);
  const { constructor: made, status, statusText, type } = value as Record<string, unknown>;
  if (json !== '{}' || typeof made !== 'function' || made.name === 'Object') return json;
  return [made.name, status ?? type, statusText].join(' ').trim();
}

export function messageOf(error: unknown): string {
  try {
    // Node gives one of these, with no message, when a host refuses a connection at each of its addresses.
    const told = error instanceof AggregateError && error.message === '' ? (error.errors[0] ?? error) : error;
    const { message } = Object(told) as { message?: unknown };
    if (told instanceof Error || typeof message === 'string') return String(message);
    const isBare = typeof told === 'object' && told !== null && (told.toString ?? {}.toString) === {}.toString;
    return isBare ? dataOf(told) : String(told);
  } catch {
    return 'unknown error';
  }
}

/** The message of one of our own errors, for use inside another message. */
export function causeOf(error: unknown): string {
  return messageOf(error).replace(/^footlights: /, '');
}

export function warnThrown(culprit: string, error: unknown): void {
  warnOnce(culprit, `${culprit} threw: ${messageOf(error)}`);
}

/** Runs a callback of the user's whose failure, thrown or rejected, is not the program's. */
export function callSafely(culprit: string, callback: () => unknown): void {
  try {
    const result = callback();
    if (result instanceof Promise) result.catch((error: unknown) => warnThrown(culprit, error));
  } catch (error) {
    warnThrown(culprit, error);
  }
}
