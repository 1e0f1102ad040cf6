// An error is told once, by the deepest row that is shown with it.
import type { Account, Thrown } from '../counter/account.js';

/** A map names this many of its failed items, those with rows of their own included. */
const MAX_NAMED_ITEMS = 10;
/** So that a job which fails without end does not grow. */
const MAX_REMEMBERED = 1000;

const QUOTE_START = /:\s(?:\w*Error: )?|\n/g;

interface Teller {
  readonly desc: string;
  readonly isCancelled: boolean;
}

const joined = (chain: readonly string[]): string =>
  chain.reduce((text, cause) => text + (text === '' ? '' : text.includes('\n') ? '\n' : ': ') + cause, '');

/** True when a row's label says which item it is of: `Load a` for `a`, or `a.zip` for its URL. */
export const namesItem = (desc: string, item: string): boolean =>
  desc.includes(item) || (desc !== '' && item.endsWith(`/${desc}`));

/** The errors that the rows beneath one row have told, by their identities and their messages. */
export class ToldErrors {
  readonly #tellers = new Map<string | number, Teller>();

  add({ chain, others = [], identity }: Thrown, teller: Teller): void {
    for (const key of [...chain, joined(chain), ...others, identity ?? '']) this.#remember(key, teller);
  }

  addAll(other: ToldErrors): void {
    for (const [key, teller] of other.#tellers) this.#remember(key, teller);
  }

  /** True for the reason that a row beneath was cancelled with, which can be any value. */
  isCancellation(thrown: Thrown): boolean {
    return this.#tellerOf(thrown)?.isCancelled ?? false;
  }

  /** What is left to say of a row's own error. It goes by the text, since an error is copied between threads. */
  untold(thrown: Thrown): { error: string; details: string[] } {
    const isUntold = (text: string): boolean => !this.#tellers.has(text);
    const { chain, others = [], label } = thrown;
    const error = isUntold(joined(chain)) ? joined(chain.filter(isUntold).map((text) => this.#ownWords(text))) : '';
    const isItemUntold = label !== undefined && !this.#tellerOf(thrown);
    return { error: isItemUntold ? `${label}: ${joined(chain) || 'failed'}` : error, details: others.filter(isUntold) };
  }

  /** A line for each of the first failed items, unless a row with the item's name has told of it. */
  itemLines({ failedItems = [], failures = 0 }: Account): string[] {
    const unnamed = failedItems.filter(
      (item) => item.label !== undefined && !namesItem(this.#tellerOf(item)?.desc ?? '', item.label),
    );
    const named = failedItems.length - unnamed.length;
    const lines = unnamed.slice(0, Math.max(0, MAX_NAMED_ITEMS - named)).map((item) => {
      const teller = this.#tellerOf(item);
      const why = joined([...item.chain, ...(item.others ?? [])]) || 'failed';
      return `${item.label}: ${teller ? `failed in ${teller.desc || 'its row'}` : why}`;
    });
    const rest = failedItems.length > 0 ? failures - named - lines.length : 0;
    return rest > 0 ? [...lines, `and ${rest.toLocaleString('en-US')} more failed`] : lines;
  }

  /** The output of the first failed items whose rows did not stay, each line after the item's name. */
  untoldOutput({ thrown, failedItems = thrown ? [thrown] : [] }: Account): string[] {
    const untold = failedItems.filter((item) => item.output?.length && !this.#tellerOf(item)).slice(0, MAX_NAMED_ITEMS);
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
  #tellerOf({ identity, chain }: Thrown): Teller | undefined {
    return this.#tellers.get(identity ?? joined(chain));
  }

  #remember(key: string | number, teller: Teller): void {
    if (key === '') return;
    this.#tellers.delete(key);
    this.#tellers.set(key, teller);
    if (this.#tellers.size > MAX_REMEMBERED) this.#tellers.delete(this.#tellers.keys().next().value as string);
  }
}
