/** Where one function on the stack has got to. The functions that await the running one are on it too. */
export interface Frame {
  /** The same for all calls of one function. */
  readonly functionKey: string;
  readonly name: string | null;
  /** Grows along the source. */
  readonly position: number;
  /** True when it is not running, but awaits the frame above. */
  readonly isAwaiting: boolean;
  /** True when it called a built-in function, such as `Array.from`, which called the frame above. */
  readonly isInBuiltIn: boolean;
}

/** The engine's own form of a frame. Reading one costs more than capturing it. */
export interface CallSite {
  getFileName(): string | null | undefined;
  getFunctionName(): string | null;
  getLineNumber(): number | null;
  getColumnNumber(): number | null;
  /** Bun and Deno lack these two, so there the functions of one file and name are taken for one. */
  getEnclosingLineNumber?(): number | null;
  getEnclosingColumnNumber?(): number | null;
  isAsync(): boolean;
}

const MAX_COLUMNS = 2 ** 28;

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

/** Built-in functions have no source, and are left out unless they are a generator's `next`. */
export function framesOf(sites: readonly CallSite[]): Frame[] {
  return sites.flatMap((site, index) => {
    const name = site.getFunctionName();
    const line = site.getLineNumber() ?? 0;
    if (!line && name !== 'next') return [];
    const functionKey = `${site.getFileName()}:${site.getEnclosingLineNumber?.()}:${site.getEnclosingColumnNumber?.()}:${name}`;
    const position = line * MAX_COLUMNS + (site.getColumnNumber() ?? 0);
    const above = sites[index - 1];
    const isInBuiltIn = above !== undefined && !above.getLineNumber() && above.getFunctionName() !== 'next';
    return [{ functionKey, name, position, isAwaiting: site.isAsync(), isInBuiltIn }];
  });
}
