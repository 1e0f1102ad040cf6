/** True in the browser build. The build sets it in each file that imports it, and leaves out the code that is then dead. */
export const isBrowser: boolean = false;

/** False on Bun and Deno, which also have `process.versions.node`. */
export const isNode = (): boolean =>
  process.versions?.node !== undefined && !process.versions.bun && !process.versions.deno;

/** Deno would ask the user for permission to read it. */
export const hasProc = (): boolean => process.platform === 'linux' && !('Deno' in globalThis);

/** A page has `SharedArrayBuffer` only if it is cross-origin isolated, and some sandboxes take it away. */
export const hasSharedMemory: boolean = typeof SharedArrayBuffer === 'function';

/** Integers that another thread can see, if there is shared memory at all. */
export const sharedIntegers = (length: number): Int32Array =>
  new Int32Array(hasSharedMemory ? new SharedArrayBuffer(4 * length) : new ArrayBuffer(4 * length));
