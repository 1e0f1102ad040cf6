import { anAmount, check } from '../support/checks.js';
import type { CounterOptions } from './types.js';

/** Checks a number or a BigInt, and gives it as a number. */
export function amountOf(name: string, value: unknown): number {
  check(name, value, anAmount);
  return Number(value);
}

/** The count that a counter with these options starts from. */
export function startOf({ initial, min }: CounterOptions): number {
  return Number(initial ?? min ?? 0);
}
