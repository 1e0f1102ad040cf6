import type { Omitted } from '../rows/snapshot-tree.js';
import { ALIVE_EVENT, ALIVE_MS, OMITTED_EVENT } from '../server/protocol.js';

export interface ConnectionListener {
  /** `isFirst` marks the list that begins a connection, and holds all there is. Returns true if more must follow soon. */
  show(counters: unknown, isFirst: boolean, omitted: Omitted | undefined): boolean;
  lose(): void;
}

const RETRY_MS = 2000;
const PATIENCE_MS = 10_000;
const IDLE_PATIENCE_MS = 2 * ALIVE_MS + PATIENCE_MS;

/**
 * Follows server-sent events for good. An `EventSource` alone gives up at the error page of a proxy whose server is
 * down, and waits for ever on a connection that hangs.
 */
export class Connection {
  readonly #url: string | URL;
  readonly #listener: ConnectionListener;
  #source: EventSource | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #patienceMs = PATIENCE_MS;

  constructor(url: string | URL, listener: ConnectionListener) {
    this.#url = url;
    this.#listener = listener;
    this.#open();
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#source?.close();
  }

  readonly #open = (): void => {
    this.close();
    const source = new EventSource(this.#url);
    let isFirst = true;
    let isBusy = true;
    let omitted: Omitted | undefined;
    const wait = (): void =>
      isBusy ? this.#after(this.#patienceMs, this.#giveUp) : this.#after(IDLE_PATIENCE_MS, this.#open);
    source.addEventListener(OMITTED_EVENT, ({ data }) => {
      omitted = JSON.parse(data);
    });
    source.addEventListener(ALIVE_EVENT, wait);
    source.addEventListener('message', ({ data }) => {
      isBusy = this.#listener.show(JSON.parse(data), isFirst, omitted);
      if (!isFirst) this.#patienceMs = PATIENCE_MS;
      isFirst = false;
      wait();
    });
    source.addEventListener('error', () => {
      source.close();
      this.#listener.lose();
      this.#after(RETRY_MS, this.#open);
    });
    this.#source = source;
    wait();
  };

  readonly #giveUp = (): void => {
    // On a slow line a long list may need more time than it had.
    this.#patienceMs = Math.min(2 * this.#patienceMs, IDLE_PATIENCE_MS);
    this.#listener.lose();
    this.#open();
  };

  #after(ms: number, act: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(act, ms);
  }
}
