// Puts whatever was thrown into words. Reading it runs users' getters, so nothing here may throw.
import type { Account, Thrown } from '../counter/account.js';
import type { CounterModel } from '../counter/counter-model.js';
import { MASK_COMMAND } from '../support/ci-commands.js';
import { messageOf } from '../support/warn.js';

const MAX_CAUSES = 8;
const MAX_OTHERS = 10;

/** The error of a command may quote its output, and with it the lines that give GitHub's runner a secret to hide. */
const QUOTED_MASKS = new RegExp(`\\n[ \\t]*(?:${MASK_COMMAND.source}).*`, 'gi');

const identities = new WeakMap<object, number>();
const outputs = new WeakMap<object, readonly string[]>();

export function propertyOf(value: unknown, name: string): unknown {
  try {
    return (value as Record<string, unknown> | undefined)?.[name];
  } catch {
    return undefined;
  }
}

/** The error, and its causes in turn. */
function causesOf(error: unknown): unknown[] {
  const causes: unknown[] = [];
  for (let cause = error; cause !== undefined && cause !== null; cause = propertyOf(cause, 'cause')) {
    if (causes.push(cause) === MAX_CAUSES) break;
  }
  return causes;
}

/** A cause that is mere data, such as a request with its headers, may hold secrets. */
const isData = (cause: unknown): boolean =>
  typeof cause === 'object' && typeof propertyOf(cause, 'message') !== 'string' && /^[{[]/.test(messageOf(cause));

/** A message that quotes its cause says it already. */
function chainOf(error: unknown): string[] {
  const chain: string[] = [];
  for (const cause of causesOf(error)) {
    const name = propertyOf(cause, 'code') ?? propertyOf(cause, 'name') ?? propertyOf(cause, 'status') ?? '';
    const text = cause !== error && isData(cause) ? '' : messageOf(cause);
    const message = text.replace(QUOTED_MASKS, '').trim() || messageOf(name);
    if (message !== '' && !chain.some((earlier) => earlier.includes(message))) chain.push(message);
  }
  return chain;
}

function identityOf(error: unknown): number | undefined {
  if (typeof error !== 'object' || error === null) return undefined;
  // Random, so that the errors of two threads differ.
  if (!identities.has(error)) identities.set(error, Math.random());
  return identities.get(error);
}

export function thrownOf(error: unknown, label?: string): Thrown {
  const chain = chainOf(error);
  const lists = causesOf(error).map((cause) => propertyOf(cause, 'errors'));
  const gathered = lists.find(Array.isArray) ?? [];
  const texts = gathered.slice(0, MAX_OTHERS).map((other) => chainOf(other).join(': '));
  const others = [...new Set(texts)].filter((text) => !chain.some((message) => message.includes(text)));
  if (gathered.length > MAX_OTHERS) others.push(`and ${gathered.length - MAX_OTHERS} more`);
  const output = label === undefined ? undefined : outputs.get(error as object);
  return { chain, others, identity: identityOf(error), label, output };
}

export const isTimeout = (error: unknown): boolean =>
  causesOf(error).some((cause) => propertyOf(cause, 'name') === 'TimeoutError');

/** True for the error that an AbortSignal ends work with. execa has a flag for it in place of the name. */
export function isCancellation(error: unknown): boolean {
  const isAbort = propertyOf(error, 'name') === 'AbortError' || propertyOf(error, 'isCanceled') === true;
  return isAbort && !isTimeout(error);
}

export const reasonOf = (given: unknown): string | null =>
  given === undefined || given === null ? null : messageOf(given);

/** What the counter's owner has already said of the failure stands. */
export function failModel(model: CounterModel, error: unknown): void {
  if (model.isClosed) return;
  const account: Account = { thrown: thrownOf(error), isCancelled: isCancellation(error) };
  model.account = { ...account, ...model.account };
  model.close('failed', reasonOf(error));
  const isFirst = account.thrown?.identity !== undefined && !outputs.has(error as object);
  if (model.output && isFirst) outputs.set(error as object, model.output.lines);
}
