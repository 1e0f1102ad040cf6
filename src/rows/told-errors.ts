// An error is told once, by the deepest row that is shown with it.
import type { Account, Thrown } from '../counter/account.js';

/** A map names this many of its failed items, those with rows of their own included. */
const MAX_NAMED_ITEMS = 10;
/** So that a job which fails without end does not grow. */
const MAX_REMEMBERED = 1000;
const MAX_TELLERS = 50;

const QUOTE_START = /:\s(?:\w*Error: )?|\n/g;

/** The rows that have told one error. Several may have failed with the same words, or the same object. */
interface Tellers {
  readonly labels: readonly string[];
  readonly isCancelled: boolean;
}

const joined = (chain: readonly string[]): string =>
  chain.reduce((text, cause) => text + (text === '' ? '' : text.includes('\n') ? '\n' : ': ') + cause, '');

const inWords = (text: string): string => ` ${text.replace(/[^\da-z\x80-\uffff]/gi, ' $& ')} `;

/** True when a row's label says which item it is of: `Load a` for `a`, which `Load` is not, or `a.zip` for its URL. */
export const namesItem = (desc: string, item: string): boolean =>
  inWords(desc).includes(inWords(item)) || (desc !== '' && item.endsWith(`/${desc}`));

/** The errors that the rows beneath one row have told, by their identities and their messages. */
export class ToldErrors {
  readonly #tellers = new Map<string | number, Tellers>();

  add({ chain, others = [], identity }: Thrown, label: string, isCancelled: boolean): void {
    const tellers = { labels: [label], isCancelled };
    for (const key of [...chain, joined(chain), ...others, identity ?? '']) this.#remember(key, tellers);
  }

  addAll(other: ToldErrors): void {
    for (const [key, tellers] of other.#tellers) this.#remember(key, tellers);
  }

  /** True for the reason that a row beneath was cancelled with, which can be any value. */
  isCancellation(thrown: Thrown): boolean {
    return this.#tellersOf(thrown)?.isCancelled ?? false;
  }

  /** What is left to say of a row's own error. It goes by the text, since an error is copied between threads. */
  untold(thrown: Thrown): { error: string; details: string[] } {
    const isUntold = (text: string): boolean => !this.#tellers.has(text);
    const { chain, others = [], label } = thrown;
    const error = isUntold(joined(chain)) ? joined(chain.filter(isUntold).map((text) => this.#ownWords(text))) : '';
    const isItemUntold = label !== undefined && !this.#tellersOf(thrown);
    return { error: isItemUntold ? `${label}: ${joined(chain) || 'failed'}` : error, details: others.filter(isUntold) };
  }

  /** A line for each of the first failed items, unless a row with the item's name has told of it. */
  itemLines({ failedItems = [], failures = 0 }: Account): string[] {
    const rowsOf = (item: Thrown): readonly string[] => this.#tellersOf(item)?.labels ?? [];
    const isNamedBy = (row: string, { label }: Thrown): boolean => label !== undefined && namesItem(row, label);
    const unnamed = failedItems.filter(
      (item) => item.label !== undefined && !rowsOf(item).some((row) => isNamedBy(row, item)),
    );
    const named = failedItems.length - unnamed.length;
    const lines = unnamed.slice(0, Math.max(0, MAX_NAMED_ITEMS - named)).map((item) => {
      const [row, another] = rowsOf(item);
      // It points to a row only if that can be no other item's.
      const isSure = row !== undefined && another === undefined && !failedItems.some((each) => isNamedBy(row, each));
      const why = joined([...item.chain, ...(item.others ?? [])]) || 'failed';
      return `${item.label}: ${isSure ? `failed in ${row || 'its row'}` : why}`;
    });
    const rest = failedItems.length > 0 ? failures - named - lines.length : 0;
    return rest > 0 ? [...lines, `and ${rest.toLocaleString('en-US')} more failed`] : lines;
  }

  /** The output of the first failed items whose rows did not stay, each line after the item's name. */
  untoldOutput({ thrown, failedItems = thrown ? [thrown] : [] }: Account): string[] {
    const untold = failedItems
      .filter((item) => item.output?.length && !this.#tellersOf(item))
      .slice(0, MAX_NAMED_ITEMS);
    return untold.flatMap(({ label, output = [] }) => output.map((line) => `${label}: ${line}`));
  }

  /** A message may end by quoting one that has been told, as in `Release failed: ${cause}`. */
  #ownWords(message: string): string {
    const [firstLine = ''] = message.split('\n', 1);
    for (const { index, 0: gap } of message.slice(0, firstLine.length + 1).matchAll(QUOTE_START)) {
      if (index > 0 && this.#tellers.has(message.slice(index + gap.length))) return message.slice(0, index);
    }
    return message;
  }

  /** By identity where there is one, since a try may have failed with the same words as the item. */
  #tellersOf({ identity, chain }: Thrown): Tellers | undefined {
    return this.#tellers.get(identity ?? joined(chain));
  }

  #remember(key: string | number, { labels, isCancelled }: Tellers): void {
    if (key === '') return;
    const all = new Set([...(this.#tellers.get(key)?.labels ?? []), ...labels]);
    this.#tellers.delete(key);
    this.#tellers.set(key, { labels: [...all].slice(0, MAX_TELLERS), isCancelled });
    if (this.#tellers.size > MAX_REMEMBERED) this.#tellers.delete(this.#tellers.keys().next().value as string);
  }
}
