import type { Snapshot } from '../counter/snapshot.js';
import { postfixText } from '../format/values/postfix.js';
import { SnapshotTree } from '../rows/snapshot-tree.js';
import { refuse } from '../support/checks.js';
import type { Subscribable, Unsubscribe } from '../view/subscribable.js';
import { MAX_CLOSED_ROWS } from './protocol.js';
import { type Outlet, Reader } from './reader.js';

/** What is used of a `ServerResponse`, of HTTP/1 or HTTP/2. */
interface NodeResponse {
  /** True once the page has left. */
  readonly destroyed?: boolean;
  /** Sets the status and the headers. */
  writeHead(status: number, headers: Record<string, string>): unknown;
  /** Returns false when the buffer is full. */
  write(text: string): boolean;
  /** Ends the response. */
  end(): unknown;
  /** Tells when there is room again, and when the response is over. */
  on(event: 'drain' | 'close' | 'error', listener: () => void): unknown;
}

/** A manager's rows as server-sent events, for any number of pages. */
export interface ProgressFeed {
  /** Answers one page's request, given the response of `node:http` or Express. */
  respond(response: NodeResponse): void;
  /** Returns the answer to one page's request, for a server whose handlers return a `Response`. */
  respond(): Response;
  /** Sends the last state, ends every response so that the server can close, and stops following the manager. */
  close(): void;
}

const INTERVAL_MS = 250;
const UNAVAILABLE = 503;
/** Middleware that compresses, and nginx, would otherwise hold the events back. */
const HEADERS = {
  'content-type': 'text/event-stream',
  'cache-control': 'no-store, no-transform',
  'x-accel-buffering': 'no',
};

/** JSON would throw on a BigInt or a cycle, and change a Date or a Map. */
const withTextPostfix = (snapshot: Snapshot): Snapshot => ({ ...snapshot, postfix: postfixText(snapshot.postfix) });

class Feed {
  readonly #tree = new SnapshotTree(MAX_CLOSED_ROWS);
  readonly #readers = new Set<Reader>();
  readonly #unsubscribe: Unsubscribe;
  #isClosed = false;

  constructor(manager: Subscribable) {
    this.#unsubscribe = manager.subscribe(this.#update, { intervalMs: INTERVAL_MS });
    this.#unsubscribe.flush();
  }

  writeTo(response: NodeResponse): void {
    if (typeof response?.writeHead !== 'function') refuse('what respond() writes to', 'a server’s response', response);
    // The page may have left while the server checked who it was, and then no `close` is to come.
    if (response.destroyed) return;
    response.writeHead(this.#isClosed ? UNAVAILABLE : 200, HEADERS);
    if (this.#isClosed) return void response.end();
    const reader = this.#add(response);
    response.on('drain', () => reader.drained());
    response.on('close', () => this.#remove(reader));
    // Other code may end the response, and a write after that must not end the program.
    response.on('error', () => this.#remove(reader));
    reader.changed();
  }

  toResponse(): Response {
    if (this.#isClosed) return new Response(null, { status: UNAVAILABLE });
    const encoder = new TextEncoder();
    let reader: Reader;
    const body = new ReadableStream<Uint8Array>({
      start: (controller) => {
        const write = (text: string): boolean => {
          controller.enqueue(encoder.encode(text));
          return (controller.desiredSize ?? 0) > 0;
        };
        reader = this.#add({ write, end: () => controller.close() });
        reader.changed();
      },
      pull: () => reader.drained(),
      cancel: () => this.#remove(reader),
    });
    return new Response(body, { headers: HEADERS });
  }

  close(): void {
    this.#unsubscribe.flush();
    this.#unsubscribe();
    this.#isClosed = true;
    for (const reader of this.#readers) reader.end();
    this.#readers.clear();
  }

  #add(outlet: Outlet): Reader {
    const reader = new Reader(this.#tree, outlet);
    this.#readers.add(reader);
    return reader;
  }

  #remove(reader: Reader): void {
    reader.drop();
    this.#readers.delete(reader);
  }

  readonly #update = (counters: readonly Snapshot[]): void => {
    this.#tree.update(counters.map(withTextPostfix));
    for (const reader of this.#readers) reader.changed();
  };
}

/** Keeps a manager's rows from now on, and sends them to the pages that `mount()` a URL. It opens no port. */
export function serveProgress(manager: Subscribable): ProgressFeed {
  if (typeof manager?.subscribe !== 'function') refuse('what serveProgress() follows', 'a manager', manager);
  const feed = new Feed(manager);
  function respond(response: NodeResponse): void;
  function respond(): Response;
  function respond(...given: [NodeResponse] | []): Response | undefined {
    if (given.length === 0) return feed.toResponse();
    feed.writeTo(given[0]);
    return undefined;
  }
  return { respond, close: () => feed.close() };
}
