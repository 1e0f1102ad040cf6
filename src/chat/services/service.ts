import { isRecord } from '../../support/checks.js';
import type { Destination } from '../options.js';

export interface Content {
  /** The rows. They hold users' text. */
  readonly text: string;
  /** A few words for a notification, none of them the user's. */
  readonly summary: string;
}

/** What names a posted message, in the service's own terms. */
export type MessageId = Readonly<Record<string, unknown>>;

export interface Call {
  readonly method: 'POST' | 'PATCH';
  readonly url: URL;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body: object;
}

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  /** Empty when it was no JSON object. */
  readonly body: Readonly<Record<string, unknown>>;
}

/**
 * `waitMs` is how long the service wants to hear nothing. `limited` and `unavailable` are worth another try, `refused`
 * may be due to the text, and `unknown` says that the service knows no such token, channel or message.
 */
export type Outcome =
  | { readonly kind: 'sent'; readonly id: MessageId; readonly waitMs?: number }
  | {
      readonly kind: 'limited' | 'unavailable' | 'refused' | 'unknown';
      readonly cause: string;
      readonly waitMs?: number;
    };

/** How one chat service is spoken to. It does no I/O. */
export interface Service {
  readonly name: string;
  /** True when one message can hold this text. */
  fits(text: string): boolean;
  /** Posts the message or, given an `id`, edits it. */
  call(destination: Destination, content: Content, id: MessageId | undefined): Call;
  read(reply: Reply): Outcome;
}

export function endpoint(baseUrl: string, path: string): URL {
  const url = new URL(baseUrl);
  url.pathname = url.pathname.replace(/\/+$/, '') + path;
  return url;
}

export const recordOf = (value: unknown): Readonly<Record<string, unknown>> => (isRecord(value) ? value : {});

/** All three services give waits in seconds, in the versions that we ask for. */
export function secondsToMs(seconds: unknown): number {
  const ms = Number(seconds) * 1000;
  return Number.isFinite(ms) && ms > 0 ? ms : 0;
}

/** A failure, told by its HTTP status or by the one that the body stands for. */
export function failure(reply: Reply, status: number, message: unknown, retryAfter?: unknown): Outcome {
  const waitMs = Math.max(secondsToMs(retryAfter), secondsToMs(reply.headers.get('retry-after')));
  const isExplained = typeof message === 'string';
  const cause = isExplained ? message : `${status < 300 ? 'an unexpected answer with ' : ''}status ${status}`;
  if (status === 429) return { kind: 'limited', cause, waitMs };
  if (status === 401 || status === 404) return { kind: 'unknown', cause };
  return { kind: status >= 500 || status === 408 ? 'unavailable' : 'refused', cause, waitMs };
}
