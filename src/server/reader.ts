import type { Snapshot } from '../counter/snapshot.js';
import { isOpen } from '../rows/outcome.js';
import type { SnapshotTree } from '../rows/snapshot-tree.js';
import { ALIVE_EVENT, ALIVE_MS, OMITTED_EVENT } from './protocol.js';

/** Where one page's events go. */
export interface Outlet {
  /** Returns false when nothing more should be written until the reader is told `drained()`. */
  write(text: string): boolean;
  end(): void;
}

/** One page. It is sent what it lacks whenever it has room, so a slow one skips states and queues none. */
export class Reader {
  readonly #tree: SnapshotTree;
  readonly #outlet: Outlet;
  readonly #sent = new WeakSet<Snapshot>();
  readonly #aliveTimer = setInterval(() => this.#keepAlive(), ALIVE_MS);
  #sentOmitted = '';
  #isBehind = false;
  #hasRoom = true;

  constructor(tree: SnapshotTree, outlet: Outlet) {
    this.#tree = tree;
    this.#outlet = outlet;
    // Not every runtime's timer is an object.
    this.#aliveTimer.unref?.();
  }

  changed(): void {
    this.#isBehind = true;
    if (this.#hasRoom) this.#catchUp();
  }

  drained(): void {
    this.#hasRoom = true;
    this.#catchUp();
  }

  /** The last state goes out whether there is room or not. */
  end(): void {
    this.#catchUp();
    this.drop();
    this.#outlet.end();
  }

  drop(): void {
    clearInterval(this.#aliveTimer);
  }

  #catchUp(): void {
    if (!this.#isBehind) return;
    this.#isBehind = false;
    const news = this.#tree.snapshots.filter((snapshot) => isOpen(snapshot) || !this.#sent.has(snapshot));
    news.sort((a, b) => a.id - b.id);
    for (const snapshot of news) this.#sent.add(snapshot);
    const omitted = JSON.stringify(this.#tree.omitted);
    const counts = omitted === this.#sentOmitted ? '' : `event: ${OMITTED_EVENT}\ndata: ${omitted}\n\n`;
    this.#sentOmitted = omitted;
    this.#hasRoom = this.#outlet.write(`${counts}data: ${JSON.stringify(news)}\n\n`);
  }

  #keepAlive(): void {
    if (this.#hasRoom) this.#hasRoom = this.#outlet.write(`event: ${ALIVE_EVENT}\ndata:\n\n`);
  }
}
