import type { Account, Thrown } from '../counter/account.js';
import { isRecord } from '../support/checks.js';

const textsOf = (value: unknown): string[] =>
  Array.isArray(value) ? value.filter((text) => typeof text === 'string') : [];
const countOf = (value: unknown): number | undefined => (Number.isFinite(value) ? (value as number) : undefined);

function thrownFrom(value: unknown): Thrown {
  const { chain, others, identity, label, output } = isRecord(value) ? value : ({} as Record<string, unknown>);
  return {
    chain: textsOf(chain),
    others: textsOf(others),
    identity: countOf(identity),
    label: textsOf([label])[0],
    output: textsOf(output),
  };
}

/** The account that came in a message, less what is unknown or of the wrong type. */
export function accountFrom(value: unknown): Account {
  if (!isRecord(value)) return {};
  const { thrown, failedItems, items } = value;
  return {
    thrown: thrown === undefined ? undefined : thrownFrom(thrown),
    isCancelled: value.isCancelled === true,
    failures: countOf(value.failures),
    failedItems: Array.isArray(failedItems) ? failedItems.map(thrownFrom) : undefined,
    items: isRecord(items)
      ? { count: countOf(items.count) ?? 0, running: countOf(items.running) ?? 0, total: countOf(items.total) ?? null }
      : undefined,
  };
}
