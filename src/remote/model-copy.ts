import type { RowOptions } from '../api/counter-sink.js';
import type { CounterModel } from '../counter/counter-model.js';
import { knownTotal } from '../counter/snapshot.js';
import { aPostfix, aTotal } from '../format/style/rules.js';
import {
  aBoolean,
  aCount,
  aDuration,
  aNumber,
  anIndex,
  anObject,
  aString,
  checkOptions,
  isRecord,
  oneOf,
  type Rules,
  rule,
} from '../support/checks.js';
import type { Mailbox } from './mailbox.js';
import type { Counts, Details } from './protocol.js';

const isTextList = (value: unknown): boolean => Array.isArray(value) && value.every((item) => typeof item === 'string');

const DETAILS_RULES: Rules<Details> = {
  desc: aString,
  total: aTotal,
  postfix: aPostfix,
  fields: anObject,
  isPaused: aBoolean,
  stateDetail: oneOf('pending'),
  output: rule('lines and a height', (value) => isRecord(value) && isTextList(value.lines) && !aCount(value.height)),
  resets: anIndex,
  elapsedMs: aDuration,
  readAt: aNumber,
};

/** The manager's copy of a model that counts elsewhere. */
export class ModelCopy {
  readonly model: CounterModel<RowOptions>;
  counts: Counts;
  mailbox: Mailbox | undefined;
  #resets = 0;

  constructor(model: CounterModel<RowOptions>, counts: Counts) {
    this.model = model;
    this.counts = counts;
  }

  /** Brings the model up to date with shared memory, or with the last message. */
  read(): void {
    const { model, counts } = this;
    if (model.isClosed) return;
    const text = this.mailbox?.read();
    if (text !== undefined) this.apply(JSON.parse(text));
    let index = 1;
    for (const name of model.segments?.keys() ?? []) model.segments?.set(name, finite(counts[index++]));
    const count = finite(counts[0]);
    // A sum is taken here, where the children that other threads report are known too.
    if (count !== model.count && !model.options.sum) model.set(count);
  }

  apply(given: unknown): void {
    const { model } = this;
    const details = checkOptions<Partial<Details>>('message', given, DETAILS_RULES);
    const { desc = model.desc, total = model.total, postfix = model.postfix } = details;
    const { fields, isPaused = false, resets = 0, elapsedMs = 0, readAt } = details;
    if (model.isClosed) return;
    model.desc = desc;
    model.total = knownTotal(total);
    if (model.options.sum && details.total !== undefined) model.options.total = model.total;
    model.postfix = postfix;
    model.output = details.output;
    if (fields) model.options.fields = Object.assign(model.options.fields ?? {}, fields);
    if (resets !== this.#resets) model.reset();
    this.#resets = resets;
    if (model.isPending && details.stateDetail !== 'pending') model.setPaused(false);
    model.setPaused(isPaused);
    this.setElapsed(elapsedMs, isPaused ? undefined : readAt);
    model.notify('text');
  }

  /** Adds the message's age: a blocked manager reads it late, and the worker's clock has run all that time. */
  setElapsed(elapsedMs: number, readAt: number | undefined): void {
    const lagMs = readAt === undefined ? 0 : Math.max(0, Date.now() - readAt);
    this.model.timing.stopwatch.set(elapsedMs + lagMs, this.model.clock());
  }
}

const finite = (value: unknown): number => (Number.isFinite(value) ? (value as number) : 0);
