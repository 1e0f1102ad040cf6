// Dependencies load on first use, and synchronously. A bundler follows the plain `require` calls and supplies a
// `require` of its own; Node has none in a module, except the global one of `node -e`, which looks in the wrong place.
const isBundled = (): boolean => typeof require === 'function' && require !== globalThis.require;
const load = (name: string): unknown => process.getBuiltinModule('node:module').createRequire(import.meta.url)(name);

/** It is built into the package, so that no other user's hooks depend on this copy. */
export function loadSignalExit(): typeof import('signal-exit') {
  return require('signal-exit');
}

export function loadStringWidth(): (text: string) => number {
  return (isBundled() ? require('string-width') : load('string-width')).default;
}
