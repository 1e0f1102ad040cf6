import { isAsyncIterable } from '../api/loops/track-items.js';
import { isThenable } from '../support/checks.js';
import { hold } from './promises.js';

/** An item, or the rejection of the promise that stood for it. */
export type Taken<Item> = { readonly value: Item } | { readonly value?: undefined; readonly reason: unknown };

const isOverCollection = (items: object): boolean =>
  /(Array|Set|Map) Iterator/.test(Object.prototype.toString.call(items));

/** The items of a map, in their order. Promises among them may reject long before their turn. */
export class ItemQueue<Item> implements AsyncIterable<Taken<Awaited<Item>>> {
  readonly #items: Iterable<Item> | AsyncIterable<Item>;
  #heldLength = 0;

  constructor(items: Iterable<Item> | AsyncIterable<Item>) {
    this.#items = items;
    if (items instanceof Set) items.forEach(hold);
    this.holdNewItems();
  }

  /** An array may grow while it is mapped. */
  holdNewItems(): void {
    const items = this.#items;
    if (Array.isArray(items)) while (this.#heldLength < items.length) hold(items[this.#heldLength++]);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Taken<Awaited<Item>>> {
    const items = this.#items;
    if (isAsyncIterable(items)) for await (const value of items) yield { value: value as Awaited<Item> };
    else {
      for (const item of items) {
        // Such an iterator, as of `byName.values()`, is over promises that have all begun.
        const rest = isThenable(item) && isOverCollection(items) ? Array.from(items, hold) : [];
        for (const each of [item, ...rest]) yield isThenable(each) ? settled(each) : { value: each as Awaited<Item> };
      }
    }
  }
}

const settled = <Item>(item: Item): Promise<Taken<Awaited<Item>>> =>
  Promise.resolve(item).then(
    (value) => ({ value }),
    (reason: unknown) => ({ reason }),
  );
