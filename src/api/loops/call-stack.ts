/** The engine's own form of a frame. Reading one costs more than capturing it. */
export interface CallSite {
  getFileName(): string | null | undefined;
  getFunctionName(): string | null;
  getLineNumber(): number | null;
  getColumnNumber(): number | null;
  /** Bun and Deno lack these two, so there the functions of one file and name are taken for one. */
  getEnclosingLineNumber?(): number | null;
  getEnclosingColumnNumber?(): number | null;
  getPosition?(): number;
  isAsync(): boolean;
}

const MAX_COLUMNS = 2 ** 28;
const RUNTIME_FILE = /^(?:node|ext|native):/;

const keepCallSites = (_error: unknown, sites: unknown): unknown => sites;

/** The top `depth` frames, or undefined where the engine does not tell enough about them. */
export function captureStack(depth: number): readonly CallSite[] | undefined {
  const { prepareStackTrace, stackTraceLimit } = Error;
  const holder: { stack?: unknown } = {};
  let sites: unknown;
  // Reflect.set does not throw where Error is frozen.
  if (Reflect.set(Error, 'stackTraceLimit', depth) && Reflect.set(Error, 'prepareStackTrace', keepCallSites)) {
    Error.captureStackTrace?.(holder, captureStack);
    sites = holder.stack;
  }
  Reflect.set(Error, 'prepareStackTrace', prepareStackTrace);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return Array.isArray(sites) && sites[0]?.isAsync ? sites : undefined;
}

/** Equal item by item for equal stacks, and quicker to make than their frames. NaN equals nothing. */
export function fingerprintOf(sites: readonly CallSite[]): unknown[] {
  const fingerprint: unknown[] = [];
  for (const site of sites) fingerprint.push(site.getFileName(), site.getPosition?.() ?? Number.NaN);
  return fingerprint;
}

export const endOfLine = (position: number): number => (Math.floor(position / MAX_COLUMNS) + 1) * MAX_COLUMNS;

/** Where one function on the stack has got to. The functions that await the running one are on it too. */
export class Frame {
  readonly name: string | null;
  /** True when it is not running, but awaits the frame above. */
  readonly isAwaiting: boolean;
  readonly #site: CallSite;
  readonly #stack: readonly Frame[];
  readonly #index: number;
  #functionKey: string | undefined;
  #position: number | undefined;

  constructor(site: CallSite, stack: readonly Frame[], index: number) {
    this.name = site.getFunctionName();
    this.isAwaiting = site.isAsync();
    this.#site = site;
    this.#stack = stack;
    this.#index = index;
  }

  /** The same for all calls of one function. */
  get functionKey(): string {
    const site = this.#site;
    this.#functionKey ??= `${site.getFileName()}:${site.getEnclosingLineNumber?.()}:${site.getEnclosingColumnNumber?.()}:${this.name}`;
    return this.#functionKey;
  }

  /** Grows along the source. It is 0 in a built-in function. */
  get position(): number {
    this.#position ??= (this.#site.getLineNumber() ?? 0) * MAX_COLUMNS + (this.#site.getColumnNumber() ?? 0);
    return this.#position;
  }

  /** True for the top level of a module or of a notebook's cell, which runs once. A cell has no file. */
  get isModule(): boolean {
    if (this.#site.getFileName() === '') return this.name === null && this.#stack.at(-1) === this;
    return this.functionKey.endsWith(':1:1:null');
  }

  /** True when it called an iterator's `next`, and is not one itself. */
  get isAsking(): boolean {
    return this.name !== 'next' && this.#neighbour(-1)?.name === 'next' && this.position > 0;
  }

  /** True when it called a built-in function, such as `Array.from`, which called the frame above. */
  get isInBuiltIn(): boolean {
    return this.#neighbour(-1) !== this.#stack[this.#index - 1];
  }

  /** The program's code that called it. There is none once it has awaited or yielded. */
  get caller(): Frame | undefined {
    const below = this.#neighbour(1);
    return below && !below.isAwaiting && below.name !== 'next' && !RUNTIME_FILE.test(below.functionKey)
      ? below
      : undefined;
  }

  /** Built-in functions are passed over, unless they are a generator's `next`. */
  #neighbour(step: 1 | -1): Frame | undefined {
    let index = this.#index + step;
    while (this.#stack[index]?.name !== 'next' && this.#stack[index]?.position === 0) index += step;
    return this.#stack[index];
  }
}

export function framesOf(sites: readonly CallSite[]): Frame[] {
  const stack: Frame[] = [];
  for (const site of sites) stack.push(new Frame(site, stack, stack.length));
  return stack;
}
