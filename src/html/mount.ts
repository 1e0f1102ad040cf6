/// <reference lib="dom" preserve="true" />
import type { Snapshot } from '../counter/snapshot.js';
import { isRecord, refuse } from '../support/checks.js';
import { CounterTree } from '../view/counter-tree.js';
import type { Subscribable } from '../view/subscribable.js';
import { ListElement } from './list-element.js';

/** Rows of progress in a page. */
export interface ProgressView {
  /** Shows one list of snapshots, as `manager.subscribe()` gives it. It may have been through JSON. */
  update(counters: readonly Snapshot[]): void;
  /** Forgets all rows. Open counters come back with the next update. */
  clear(): void;
  /** Takes the rows out of the page, and stops following the manager. */
  unmount(): void;
}

const MAX_CLOSED_ROWS = 1000;

const isSnapshot = (value: unknown): boolean =>
  isRecord(value) &&
  typeof value.id === 'number' &&
  [value.desc, value.unit, value.state].every((text) => typeof text === 'string');

/** Adds rows of progress to `element`. They follow `manager` or, without one, what is given to `update()`. */
export function mount(element: Element, manager?: Subscribable): ProgressView {
  if (!element?.ownerDocument) refuse('what mount() draws in', 'an element', element);
  if (manager !== undefined && typeof manager?.subscribe !== 'function') {
    refuse('what mount() follows', 'a manager', manager);
  }
  let tree = new CounterTree(MAX_CLOSED_ROWS);
  const list = new ListElement(element);
  const update = (counters: readonly Snapshot[]): void => {
    if (!Array.isArray(counters) || !counters.every(isSnapshot)) {
      refuse('what update() shows', 'an array of snapshots', counters);
    }
    tree.update(counters);
    list.show(tree);
  };
  const unsubscribe = manager?.subscribe(update);
  unsubscribe?.flush();
  return {
    update,
    clear() {
      tree = new CounterTree(MAX_CLOSED_ROWS);
      list.show(tree);
    },
    unmount() {
      unsubscribe?.();
      list.element.remove();
    },
  };
}
