import type { MessagePort } from 'node:worker_threads';
import type { RowOptions } from '../api/counter-sink.js';
import type { Account } from '../counter/account.js';
import type { EndState, Output } from '../counter/model-types.js';
import type { Postfix, StateDetail } from '../counter/snapshot.js';
import type { Fields } from '../format/style/options.js';

export const VERSION = 1;

/**
 * Node hands an IPC message with such a `cmd` to 'internalMessage' listeners, so the program's own never see it.
 * Bun and Deno have no such messages.
 */
export const IPC_COMMAND = 'NODE_FOOTLIGHTS';

/**
 * All that can change about a model, its counts aside. A newer one replaces any older one. What the model never set is
 * undefined, and stays at the manager's default.
 */
export interface Details {
  readonly desc: string | undefined;
  readonly total: number | null | undefined;
  readonly postfix: Postfix | undefined;
  readonly fields: Fields | undefined;
  readonly isPaused: boolean;
  /** Left out once it has begun, since a manager of version 0.1.0 refuses the name. */
  readonly stateDetail?: 'pending';
  /** Left out in the same way. */
  readonly output?: Output;
  readonly resets: number;
  readonly elapsedMs: number;
  /** `Date.now()` when `elapsedMs` was read. */
  readonly readAt: number;
}

/** The one message that a receiver sends. It lets a worker ask for the same connection again over another port. */
export interface Greeting {
  readonly hostId: number;
  readonly parentId: number | undefined;
}

/** The count, then each segment's. */
export type Counts = Float64Array | readonly number[];

export type MessageBody =
  | { type: 'open'; id: number; parentId: number | undefined; options: RowOptions; counts: Counts }
  | { type: 'move'; id: number; parentId: number | undefined }
  | { type: 'mailbox'; id: number; mailbox: SharedArrayBuffer }
  | { type: 'sync'; id: number; counts: Counts; details: Details | undefined; account?: Account }
  | {
      type: 'close';
      id: number;
      counts: Counts;
      details: Details;
      state: EndState;
      stateDetail: StateDetail | null;
      reason: string | null;
      account?: Account;
    }
  | { type: 'log'; text: string }
  | { type: 'port'; parentId: number | undefined; port: MessagePort }
  | { type: 'reopen'; greeting: Greeting; port: MessagePort }
  | { type: 'end' };

export type Message = MessageBody & { footlights: number; sentAt: number };

export function toMessage(body: MessageBody): Message {
  return { footlights: VERSION, sentAt: Date.now(), ...body };
}
