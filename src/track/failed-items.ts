import { annotate } from '../api/annotate.js';
import { propertyOf, thrownOf } from '../api/thrown.js';
import type { Counter } from '../api/types.js';
import type { Thrown } from '../counter/account.js';

/** More than are named, since some have rows of their own. */
const MAX_KEPT = 50;
const MAX_LABEL_LENGTH = 200;
/** Where an object, a URL or a file has its name. */
const NAMING_KEYS = ['name', 'id', 'href', 'url', 'path'];

const isName = (value: unknown): boolean =>
  typeof value === 'string'
    ? value !== '' && value.length <= MAX_LABEL_LENGTH
    : Number.isFinite(value) || typeof value === 'bigint';

/** What to call an item: a string or number is its own name, and what has none goes by its index. */
export function labelOf(item: unknown, index: number): string {
  return String([item, ...NAMING_KEYS.map((key) => propertyOf(item, key))].find(isName) ?? `index ${index}`);
}

/** Tells a row which of its items have failed. */
export class FailedItems {
  readonly #counter: Counter;
  readonly #first: Thrown[] = [];
  #count = 0;

  constructor(counter: Counter) {
    this.#counter = counter;
  }

  add(error: unknown, label: string): void {
    if (this.#first.length < MAX_KEPT) this.#first.push(thrownOf(error, label));
    annotate(this.#counter, { failures: ++this.#count, failedItems: this.#first });
  }

  /** All items have settled. The row fails if any was rejected. */
  end(total: number, rejections: number = this.#count): void {
    if (rejections === 0) return;
    const thrown = { chain: [`${this.#count.toLocaleString('en-US')} of ${total.toLocaleString('en-US')} failed`] };
    annotate(this.#counter, { thrown }).fail(`${rejections} of ${total} rejected`);
  }
}
