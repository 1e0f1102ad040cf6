import type { Account } from '../counter/account.js';
import type { ModelOptions } from '../counter/model-types.js';
import type { Snapshot, Verdict } from '../counter/snapshot.js';
import { isComplete, staysByItself } from './outcome.js';
import { Retries } from './retries.js';
import { ToldErrors } from './told-errors.js';

/** Under one top-level row, this many stay because they failed. The rest are counted. */
const MAX_FAILED_ROWS = 20;

const NO_LINES: readonly string[] = [];

/** What a row is judged by. */
export interface RowFacts
  extends Pick<Snapshot, 'id' | 'desc' | 'count' | 'total' | 'state' | 'stateDetail' | 'reason'> {
  readonly account: Account;
  readonly options: Pick<ModelOptions, 'leave' | 'sum' | 'unit' | 'unitScale'> & {
    readonly position?: number;
    readonly isInStep?: boolean;
  };
  readonly output: { readonly lines: readonly string[] } | undefined;
}

function howFar({ desc, count, total, options: { unit, unitScale } }: RowFacts): string | undefined {
  const shown = (amount: number): string =>
    (amount * (typeof unitScale === 'number' ? unitScale : 1)).toLocaleString('en-US');
  const figures = shown(count) + (total === null ? '' : `/${shown(total)}`) + (unit && unit !== 'it' ? ` ${unit}` : '');
  return count === 0 && total === null ? undefined : `${desc || 'A loop'} got to ${figures}`;
}

/** A row in the tree. It hears how its children end, and says what its own ending comes to. */
export class RowNode<Facts extends RowFacts = RowFacts> {
  readonly model: Facts;
  parent: this | undefined;
  /** True once a row has ended beneath it that must be seen: a failure, a warning, or output that was cut off. */
  holdsTrouble = false;
  /** How many failed rows beneath it are only counted. */
  moreFailures = 0;
  /** For a map that has ended: the output of failed items that have no row. */
  untoldOutput: readonly string[] = NO_LINES;
  #failuresInside = 0;
  /** How far the last child came, if it was left unfinished and has no row. */
  #unfinished: string | undefined;
  /** For a top-level row: how many failed rows stay beneath it. */
  #failedRows = 0;
  #told: ToldErrors | undefined;
  #retries: Retries | undefined;
  readonly #makeGood: (() => number) | undefined;

  constructor(model: Facts, parent: RowNode<Facts> | undefined) {
    this.model = model;
    this.parent = parent as this | undefined;
    this.#makeGood = parent ? parent.#retries?.retryOf(model) : undefined;
  }

  get id(): number {
    return this.model.id;
  }

  /** Whether it stays when it has ended, whatever is beneath it. */
  get isLeft(): boolean {
    const { leave, position } = this.model.options;
    return staysByItself(this.model, leave, this.parent === undefined && !position);
  }

  /** True when stopping it now would lose what only its row tells: its output, or how far a step's work came. */
  get hasUntoldState(): boolean {
    const { output, count, options } = this.model;
    return options.leave !== false && (Boolean(output?.lines.length) || (options.isInStep === true && count !== 0));
  }

  /** Once it has closed. A row that has not lasted its `delayMs` stays only for trouble. */
  judge(hasLasted: boolean): Verdict {
    const { model, parent } = this;
    const { state, stateDetail, reason, account, options } = model;
    const isCutOff = state === 'stopped' && account.isAbandoned === true && this.hasUntoldState;
    const isTrouble = options.leave !== false && (state === 'failed' || stateDetail === 'warned' || isCutOff);
    const isCounted = isTrouble && stateDetail !== 'warned' && !this.#takeFailedRow();
    const isKept = this.holdsTrouble || (isTrouble ? !isCounted : hasLasted && this.isLeft);
    const telling = state === 'failed' || account.failedItems ? this.#tell(isKept) : undefined;
    const isVouchedFor = state === 'done' && !stateDetail && reason !== null;
    const failuresInside = isVouchedFor ? 0 : (account.failures ?? this.#failuresInside);
    // A map lists its own failures, and those that were only counted may have been tries.
    if (account.failures !== undefined) this.moreFailures = 0;
    const own = Number(isTrouble && state === 'failed' && !telling?.isCancelled);
    if (parent) {
      parent.holdsTrouble ||= this.holdsTrouble || (isTrouble && isKept);
      parent.moreFailures += Math.max(this.moreFailures, isCounted ? own : 0);
      this.moreFailures = 0;
      const isUnfinished = !isKept && (stateDetail === 'short' || state === 'stopped') && options.leave !== false;
      parent.#unfinished = isUnfinished && options.isInStep ? howFar(model) : undefined;
      this.#passUp(parent, Math.max(failuresInside, own), own > 0);
    }
    return { isKept, failuresInside, moreFailures: this.moreFailures, ...telling };
  }

  /** False when the top-level row has had its fill of them. A row that holds others, or was asked for, always stays. */
  #takeFailedRow(): boolean {
    if (this.holdsTrouble || this.model.options.leave) return true;
    let top: this = this;
    while (top.parent) top = top.parent;
    return top === this || top.#failedRows++ < MAX_FAILED_ROWS;
  }

  #tell(isKept: boolean): Pick<Verdict, 'isCancelled' | 'error' | 'errorDetails'> {
    const { desc, state, reason, account } = this.model;
    this.#told ??= new ToldErrors();
    const told = this.#told;
    const items = told.itemLines(account);
    this.untoldOutput = told.untoldOutput(account);
    if (state !== 'failed') return { errorDetails: items };
    const thrown = account.thrown ?? { chain: reason ? [reason] : [] };
    const isCancelled = Boolean(account.isCancelled) || told.isCancellation(thrown);
    // The count that a map ends with is its own, though a map inside it may have had the same.
    const { error, details } = (account.failedItems ? new ToldErrors() : told).untold(thrown);
    if (isKept || isCancelled) told.add(thrown, desc, isCancelled);
    if (isCancelled) return { isCancelled, errorDetails: [...details, ...items] };
    const isSaid = error !== '' || thrown.chain.length > 0 || this.#failuresInside > 0;
    // A loop is left before its step hears of the throw, so the step tells how far it came.
    const unfinished = this.#unfinished && account.failures === undefined ? [this.#unfinished] : [];
    return { error: isSaid ? error : 'failed', errorDetails: [...new Set([...details, ...unfinished]), ...items] };
  }

  #passUp(parent: RowNode<Facts>, failures: number, hasFailed: boolean): void {
    const { model } = this;
    parent.#failuresInside += failures;
    if (this.#told && parent.#told) parent.#told.addAll(this.#told);
    parent.#told ??= this.#told;
    if (hasFailed && parent.model.options.sum && parent.model.account.failures === undefined) {
      parent.#retries ??= new Retries();
      parent.#retries.noteFailure(model, failures);
    } else if (model.state === 'done' && !model.stateDetail && (model.total === null || isComplete(model))) {
      parent.#failuresInside -= this.#makeGood?.() ?? 0;
    }
  }
}
