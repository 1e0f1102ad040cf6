import type { Snapshot } from '../counter/snapshot.js';

/** So that an endless job does not grow. */
const MAX_FAILED_WORK = 1000;

type Work = Pick<Snapshot, 'desc' | 'total'>;

const keyOf = ({ desc, total }: Work): string => `${total} ${desc}`;

/** A sum that is no map has no results to go by. There, a row with the label and total of a failed one is its retry. */
export class Retries {
  readonly #failures = new Map<string, number>();

  noteFailure(work: Work, failures: number): void {
    const earlier = this.#failures.get(keyOf(work)) ?? 0;
    if (work.desc === '' || (earlier === 0 && this.#failures.size >= MAX_FAILED_WORK)) return;
    this.#failures.set(keyOf(work), earlier + failures);
  }

  /** For a new row that is a retry: what to call if it succeeds, which returns how many failures that makes good. */
  retryOf(work: Work): (() => number) | undefined {
    const key = keyOf(work);
    if (!this.#failures.has(key)) return undefined;
    return () => {
      const failures = this.#failures.get(key) ?? 0;
      this.#failures.delete(key);
      return failures;
    };
  }
}
