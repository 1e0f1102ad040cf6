// What passes between the program's thread and the one that talks to the service.
import type { MessagePort } from 'node:worker_threads';
import type { Destination } from './options.js';
import type { Content } from './services/service.js';

export interface ThreadData {
  readonly destination: Destination;
  readonly port: MessagePort;
  /** Holds the ticket of the last `finish` that is over, for a program that can only wait by blocking. */
  readonly finished: Int32Array;
}

export type ToThread =
  | { readonly kind: 'show'; readonly content: Content }
  | { readonly kind: 'finish'; readonly ticket: number; readonly withinMs: number };

export type FromThread = { readonly kind: 'problem'; readonly cause: string } | { readonly kind: 'finished' };
