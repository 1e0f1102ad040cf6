/** The prototype of built-in iterators, which brings `map`, `take` and the like where the runtime has them. */
const ITERATOR_PROTOTYPE: object = Object.getPrototypeOf(Object.getPrototypeOf([][Symbol.iterator]()));

export function inheritIteratorHelpers(type: { prototype: object }): void {
  Object.setPrototypeOf(type.prototype, ITERATOR_PROTOTYPE);
}
