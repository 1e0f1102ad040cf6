import type { Snapshot } from '../counter/snapshot.js';
import { shorten, textTable } from '../format/text-table.js';
import { COORDINATOR_KEY, type SharedCoordinator } from '../manager/copy-contract.js';
import { hasFailed, isOpen } from '../rows/outcome.js';
import { SnapshotTree } from '../rows/snapshot-tree.js';
import { toPlainText } from '../support/control-characters.js';
import { isBrowser } from '../support/runtime.js';
import type { Subscribable, Unsubscribe } from '../view/subscribable.js';
import { EditorThread } from './editor-thread.js';
import { type ChatOptions, type Destination, destinationOf } from './options.js';
import { SERVICES } from './services/index.js';

/** One message that follows a manager's counters. */
export interface ChatMessage extends AsyncDisposable {
  /** Makes the last edit and stops following. It never rejects. The end of the process does the same. */
  stop(): Promise<void>;
}

const MAX_ROWS = 25;
const MAX_CLOSED_ROWS = 100;
const MAX_CAUSE_LENGTH = 200;
/** How often the thread gets new rows, so that it has fresh ones whenever an edit is allowed. */
const SNAPSHOT_MS = 250;

const followers = new Set<Follower>();
let isExiting = false;

/** A signal that a manager handles ends the process without an `exit` event. */
const isEnding = (): boolean =>
  isExiting || (globalThis as { [COORDINATOR_KEY]?: SharedCoordinator })[COORDINATOR_KEY]?.isEnding === true;

/** All last edits are begun before any is waited for, so that the waits overlap. */
function finishAll(): void {
  isExiting = true;
  const all = [...followers];
  for (const follower of all) follower.beginExit();
  for (const follower of all) follower.thread.waitSync();
}

class Follower {
  readonly thread: EditorThread;
  readonly #destination: Destination;
  readonly #tree = new SnapshotTree(MAX_CLOSED_ROWS);
  readonly #unsubscribe: Unsubscribe;
  #text = '';
  #hasWarned = false;
  #isFlushing = false;
  #stopped: Promise<void> | undefined;

  constructor(manager: Subscribable, destination: Destination) {
    this.#destination = destination;
    this.thread = new EditorThread(destination, this.#warn);
    this.#unsubscribe = manager.subscribe(this.#update, { intervalMs: SNAPSHOT_MS });
    if (followers.size === 0) process.on('exit', finishAll);
    followers.add(this);
  }

  stop(): Promise<void> {
    this.#stopped ??= this.#stop();
    return this.#stopped;
  }

  /** While counters are open their manager has an exit hook too, which closes them and leads to `#update`. */
  beginExit(): void {
    this.#flush();
    if (!this.#tree.hasOpenCounters) this.thread.finish();
  }

  async #stop(): Promise<void> {
    this.#flush();
    this.#unsubscribe();
    const open = this.#tree.snapshots.filter(isOpen);
    // The message stays for good, and these figures would not stay true.
    if (open.length > 0) this.#update(open.map((snapshot) => ({ ...snapshot, rate: null, remainingMs: null })));
    this.thread.finish();
    await this.thread.close();
    followers.delete(this);
    if (followers.size === 0) process.removeListener('exit', finishAll);
  }

  #flush(): void {
    this.#isFlushing = true;
    this.#unsubscribe.flush();
    this.#isFlushing = false;
  }

  readonly #update = (counters: readonly Snapshot[]): void => {
    const tree = this.#tree;
    tree.update(counters);
    const rows = textTable(tree, { maxRows: MAX_ROWS, fits: SERVICES[this.#destination.service].fits });
    // No service takes an empty message, and rows that have gone must not stay in it as if they ran.
    const text = rows || (this.#text && (tree.hasOpenCounters ? 'Running' : 'Finished'));
    if (text !== this.#text) {
      this.#text = text;
      const hasFailures = tree.rows().some(({ snapshot }) => hasFailed(snapshot));
      const summary = `${tree.hasOpenCounters ? 'In progress' : 'Finished'}${hasFailures ? ', with failures' : ''}`;
      this.thread.show({ text, summary });
    }
    if (this.#isFlushing || !isEnding() || tree.hasOpenCounters) return;
    this.thread.finish();
    this.thread.waitSync();
  };

  readonly #warn = (cause: string): void => {
    if (this.#hasWarned) return;
    this.#hasWarned = true;
    const { service, token } = this.#destination;
    // A proxy's error may quote the URL, in which the colon of a Telegram token may be encoded.
    const secrets = [
      token,
      ...token
        .split(':')
        .filter((part) => part.length >= 8)
        .reverse(),
    ];
    const safe = secrets.reduce((text, secret) => text.replaceAll(secret, '[token]'), cause);
    const message = `The progress message in ${SERVICES[service].name} is not up to date: ${shorten(safe, MAX_CAUSE_LENGTH)}`;
    const warning = Object.assign(new Error(toPlainText(message)), { name: 'FootlightsWarning' });
    // `emitWarning` waits for a tick, and at the end there is none.
    if (isEnding()) process.emit('warning', warning);
    else process.emitWarning(warning);
  };
}

/** Shows a manager's counters as one message in Slack, Discord or Telegram, which is edited as they go. */
export function showInChat(manager: Subscribable, options: ChatOptions): ChatMessage {
  if (isBrowser) throw new Error('footlights: showInChat() needs Node.js. In a page, its token would be public.');
  if (typeof manager?.subscribe !== 'function') {
    throw new TypeError('footlights: showInChat() takes a manager first, such as getManager(), and then the options.');
  }
  const follower = new Follower(manager, destinationOf(options));
  const stop = (): Promise<void> => follower.stop();
  return { stop, [Symbol.asyncDispose]: stop };
}
