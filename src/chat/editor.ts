import { messageOf } from '../support/warn.js';
import { type Destination, MIN_INTERVAL_MS } from './options.js';
import { SERVICES } from './services/index.js';
import { type Content, type MessageId, type Outcome, recordOf } from './services/service.js';

const REQUEST_TIMEOUT_MS = 10_000;
const MAX_BACKOFF_MS = 60_000;
const MAX_TIMER_MS = 2 ** 31 - 1;
/** A failure that may pass is reported when it has happened this often in a row. */
const FAILURES_TO_REPORT = 3;

/**
 * Keeps one message up to date, with one request at a time. Only the newest content waits. When rows are refused their
 * summary goes in their place, which has no text of the user's, and only a refusal of that ends the message.
 */
export class Editor {
  readonly #destination: Destination;
  readonly #report: (cause: string) => void;
  #id: MessageId | undefined;
  #wanted: Content | undefined;
  #sentText: string | undefined;
  #isSending = false;
  #refusedText: string | undefined;
  #owesSummary = false;
  #hasGivenUp = false;
  #failures = 0;
  #lastCause = '';
  #answeredAt = Number.NEGATIVE_INFINITY;
  /** Until when the service has asked to hear nothing. */
  #quietUntil = 0;
  #timer: NodeJS.Timeout | undefined;
  /** Set once the program has left the message: what ends this editor. */
  #quit: (() => void) | undefined;
  #ending: { readonly deadline: number; done(): void } | undefined;

  constructor(destination: Destination, report: (cause: string) => void) {
    this.#destination = destination;
    this.#report = report;
  }

  show(content: Content): void {
    // Half of a surrogate pair has no UTF-8.
    this.#wanted = { ...content, text: content.text.replace(/\p{Surrogate}/gu, '\ufffd') };
    this.#next();
  }

  /** Sends what waits as soon as the service allows. `done` is called when it is sent, or cannot be in time. */
  finish(withinMs: number, done: () => void): void {
    this.#ending = { deadline: performance.now() + withinMs, done };
    this.#next();
  }

  /** Nobody waits any longer. Content that has not gone out gets one more request, when the service allows it. */
  leave(quit: () => void): void {
    this.#quit = quit;
    this.#ending = undefined;
    this.#next();
  }

  get #content(): Content | undefined {
    const wanted = this.#wanted;
    const isBarred = wanted && (this.#owesSummary || wanted.text === this.#refusedText);
    return isBarred ? { ...wanted, text: wanted.summary } : wanted;
  }

  readonly #next = (): void => {
    if (this.#isSending) return;
    clearTimeout(this.#timer);
    const content = this.#content;
    const ending = this.#ending;
    if (content && content.text !== this.#sentText && !this.#hasGivenUp) {
      const { intervalMs } = this.#destination;
      const backoffMs = Math.min(MAX_BACKOFF_MS, MIN_INTERVAL_MS * 2 ** this.#failures);
      const gapMs = ending || this.#quit ? MIN_INTERVAL_MS : Math.max(intervalMs, backoffMs);
      const dueAt = Math.max(this.#answeredAt + gapMs, this.#quietUntil);
      if (dueAt < (ending?.deadline ?? Number.POSITIVE_INFINITY)) {
        const waitMs = Math.ceil(dueAt - performance.now());
        if (waitMs > 0) this.#timer = setTimeout(this.#next, Math.min(waitMs, MAX_TIMER_MS));
        else void this.#send(content);
        return;
      }
      this.#report(this.#lastCause || 'its rate limit left no time for the last edit');
    }
    this.#ending = undefined;
    ending?.done();
    this.#quit?.();
  };

  async #send(content: Content): Promise<void> {
    const quitAfterwards = this.#quit;
    this.#isSending = true;
    const outcome = await this.#request(content);
    if (quitAfterwards) return quitAfterwards();
    this.#isSending = false;
    this.#answeredAt = performance.now();
    this.#quietUntil = this.#answeredAt + (outcome.waitMs ?? 0);
    // After a failure it is not known which text the message holds.
    this.#sentText = outcome.kind === 'sent' ? content.text : undefined;
    this.#lastCause = outcome.kind === 'sent' ? '' : outcome.cause;
    this.#learn(outcome, content);
    this.#next();
  }

  #learn(outcome: Outcome, { text, summary }: Content): void {
    if (outcome.kind === 'sent') {
      this.#id ??= outcome.id;
      // Rows that are refused again and again are tried less and less often.
      if (!this.#owesSummary) this.#failures = 0;
      this.#owesSummary = false;
    } else if (outcome.kind === 'unavailable') {
      if (++this.#failures >= FAILURES_TO_REPORT) this.#report(outcome.cause);
    } else if (outcome.kind !== 'limited') {
      this.#failures++;
      this.#refusedText = text;
      this.#owesSummary = true;
      this.#hasGivenUp = outcome.kind === 'unknown' || text === summary;
      this.#report(outcome.cause);
    }
  }

  async #request(content: Content): Promise<Outcome> {
    const service = SERVICES[this.#destination.service];
    try {
      const { method, url, headers, body } = service.call(this.#destination, content, this.#id);
      const response = await fetch(url, {
        method,
        headers: { 'content-type': 'application/json; charset=utf-8', ...headers },
        body: JSON.stringify(body),
        // The token goes to the given address and to no other.
        redirect: 'manual',
        signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
      });
      return service.read({ status: response.status, headers: response.headers, body: parse(await response.text()) });
    } catch (error) {
      // The message of a failed fetch is only "fetch failed".
      const { code, message } = recordOf(recordOf(error).cause);
      return { kind: 'unavailable', cause: messageOf(code ?? message ?? error) };
    }
  }
}

function parse(json: string): Readonly<Record<string, unknown>> {
  try {
    return recordOf(JSON.parse(json));
  } catch {
    return {};
  }
}
