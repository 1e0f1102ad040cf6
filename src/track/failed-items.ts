import { annotate } from '../api/annotate.js';
import { beginInScope } from '../api/steps/context.js';
import { isCancellation, propertyOf, thrownOf } from '../api/thrown.js';
import type { Counter } from '../api/types.js';
import type { Thrown } from '../counter/account.js';
import { grouped } from '../format/values/numbers.js';
import { namesItem } from '../rows/told-errors.js';

/** More than are named, since some have rows of their own. */
const MAX_KEPT = 50;
const MAX_NAMED_CANCELLED = 3;
const MAX_LABEL_LENGTH = 200;
/** Where an object, a URL or a file has its name. */
const NAMING_KEYS = ['name', 'id', 'href', 'url', 'path'];
const URL_PARTS = /^([a-z][\w+.:-]*:\/\/)(?:[^/?#]*@)?([^?#]*)(.?)/i;

const isName = (value: unknown): boolean =>
  typeof value === 'string'
    ? value !== '' && value.length <= MAX_LABEL_LENGTH
    : Number.isFinite(value) || typeof value === 'bigint';

/** Nobody asked for the item to be logged, so a URL loses its password and its query, which may hold a signature. */
function withoutSecrets(name: unknown, index: number): unknown {
  const url = typeof name === 'string' ? URL_PARTS.exec(name) : null;
  if (!url) return name;
  const [, scheme, place, query] = url;
  return `${scheme}${place}${query ? ` (index ${index})` : ''}`;
}

/** What to call an item: a string or number is its own name, and what has none goes by its index. */
export function labelOf(item: unknown, index: number): string {
  const names = [item, ...NAMING_KEYS.map((key) => propertyOf(item, key))];
  return String(names.map((name) => withoutSecrets(name, index)).find(isName) ?? `index ${index}`);
}

/** Tells a row which of its items have failed. */
export class FailedItems {
  readonly #counter: Counter;
  readonly #scope = beginInScope();
  readonly #first: Thrown[] = [];
  readonly #firstCancelled: string[] = [];
  #failures = 0;
  #cancellations = 0;
  #rejections = 0;

  constructor(counter: Counter) {
    this.#counter = counter;
  }

  addRejection(error: unknown, label: string): void {
    this.#rejections++;
    if (!isCancellation(error)) this.#add(() => thrownOf(error, label));
    else if (this.#cancellations++ < MAX_NAMED_CANCELLED) this.#firstCancelled.push(label);
  }

  /** A task that returns has still failed if it said so, or if `failedRow`, its last step or map, did. */
  closeTask(own: Counter, label: () => string, failedRow: string | undefined): void {
    if (failedRow !== undefined) annotate(own, { failures: 1 });
    own.close();
    const { state, reason } = own.snapshot();
    if (state === 'failed') this.#add(() => thrownOf(reason, label()));
    else if (failedRow !== undefined && reason === null) {
      const where = { chain: [`failed in ${failedRow || 'its row'}`], label: label() };
      this.#add(() => (namesItem(failedRow, where.label) ? { chain: [] } : where));
    }
  }

  /** All items have settled. The row fails if any was rejected, and is cancelled if none of those has failed. */
  end(total: number): void {
    if (this.#failures > 0 && this.#scope) {
      const { desc, leave } = this.#counter.snapshot();
      if (leave !== false) this.#scope.failedQuietly = desc;
    }
    if (this.#rejections === 0) return;
    const isCancelled = this.#failures === 0;
    const chain = isCancelled ? [] : [`${grouped(this.#failures)} of ${grouped(total)} failed`];
    const thrown = { chain, others: this.#cancelledLines };
    annotate(this.#counter, { thrown, isCancelled }).fail(`${this.#rejections} of ${total} rejected`);
  }

  get #cancelledLines(): string[] {
    const rest = this.#cancellations - this.#firstCancelled.length;
    const more = rest > 0 ? ` and ${grouped(rest)} more` : '';
    return this.#cancellations > 0 ? [`cancelled: ${this.#firstCancelled.join(', ')}${more}`] : [];
  }

  #add(describe: () => Thrown): void {
    if (this.#first.length < MAX_KEPT) this.#first.push(describe());
    annotate(this.#counter, { failures: ++this.#failures, failedItems: this.#first });
  }
}
