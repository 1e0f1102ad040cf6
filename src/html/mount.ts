/// <reference lib="dom" preserve="true" />
import type { Snapshot } from '../counter/snapshot.js';
import { type Omitted, SnapshotTree } from '../rows/snapshot-tree.js';
import { MAX_CLOSED_ROWS } from '../server/protocol.js';
import { isRecord, refuse } from '../support/checks.js';
import type { Subscribable } from '../view/subscribable.js';
import { Connection } from './connection.js';
import { Freshness } from './freshness.js';
import { ListElement } from './list-element.js';
import { RunWatch } from './run-watch.js';

/** Rows of progress in a page. */
export interface ProgressView {
  /** Shows one list of snapshots, as `manager.subscribe()` gives it. It may have been through JSON. */
  update(counters: readonly Snapshot[]): void;
  /** Forgets all rows. Open counters come back with the next update. */
  clear(): void;
  /** Takes the rows out of the page, and stops following the manager or the URL. */
  unmount(): void;
}

const isSnapshot = (value: unknown): boolean =>
  isRecord(value) &&
  typeof value.id === 'number' &&
  [value.desc, value.unit, value.state].every((text) => typeof text === 'string');

function checked(counters: unknown): readonly Snapshot[] {
  if (Array.isArray(counters) && counters.every(isSnapshot)) return counters;
  return refuse('what update() shows', 'an array of snapshots', counters);
}

const isUrl = (source: unknown): source is string | URL => typeof source === 'string' || source instanceof URL;

class View {
  readonly #list: ListElement;
  readonly #freshness = new Freshness((notice) => this.#list.showNotice(notice));
  readonly #runs = new RunWatch();
  #tree = new SnapshotTree(MAX_CLOSED_ROWS);
  #stopFollowing: (() => void) | undefined;

  constructor(element: Element) {
    this.#list = new ListElement(element);
  }

  /** A manager of the page's own cannot go away. */
  follow(manager: Subscribable): void {
    const unsubscribe = manager.subscribe((counters) => this.#show(checked(counters)));
    this.#stopFollowing = unsubscribe;
    unsubscribe.flush();
  }

  connect(url: string | URL): void {
    const connection = new Connection(url, {
      show: (counters, isFirst, omitted) => {
        this.#receive(checked(counters), isFirst, omitted);
        return this.#tree.hasOpenCounters;
      },
      lose: () => this.#freshness.lose(),
    });
    this.#stopFollowing = () => connection.close();
  }

  update(counters: readonly Snapshot[]): void {
    this.#receive(counters, this.#runs.isNewRun(counters, this.#tree.snapshots));
  }

  clear(): void {
    this.#forget();
    this.#list.show(this.#tree);
  }

  unmount(): void {
    this.#stopFollowing?.();
    this.#freshness.forget();
    this.#list.element.remove();
  }

  #receive(counters: readonly Snapshot[], isAfresh: boolean, omitted?: Omitted): void {
    if (isAfresh) this.#forget();
    this.#show(counters, omitted);
    this.#freshness.hear(this.#tree.hasOpenCounters);
  }

  #show(counters: readonly Snapshot[], omitted?: Omitted): void {
    this.#tree.update(counters);
    this.#list.show(this.#tree, omitted);
  }

  #forget(): void {
    this.#tree = new SnapshotTree(MAX_CLOSED_ROWS);
    this.#freshness.forget();
  }
}

/**
 * Adds rows of progress to `element`. They follow a manager, or the URL at which `serveProgress()` responds or, with
 * neither, what is given to `update()`.
 */
export function mount(element: Element, source?: Subscribable | string | URL): ProgressView {
  if (!element?.ownerDocument) refuse('what mount() draws in', 'an element', element);
  const isValid = isUrl(source) ? source !== '' : source === undefined || typeof source?.subscribe === 'function';
  if (!isValid) refuse('what mount() follows', 'a manager or a URL', source);
  const view = new View(element);
  if (isUrl(source)) view.connect(source);
  else if (source) view.follow(source);
  return {
    update: (counters) => view.update(checked(counters)),
    clear: () => view.clear(),
    unmount: () => view.unmount(),
  };
}
