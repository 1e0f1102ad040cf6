import { vi } from 'vitest';

/** Retries an assertion until it holds. */
export function eventually(assertion, timeout = 20_000) {
  return vi.waitFor(assertion, { timeout, interval: 10 });
}
