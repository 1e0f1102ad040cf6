/** False on Bun and Deno, which also have `process.versions.node`. */
export const isNode = (): boolean => process.versions.bun === undefined && process.versions.deno === undefined;
