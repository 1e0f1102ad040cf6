// Dependencies load on first use, and synchronously. A bundler follows the plain `require` calls and supplies a
// `require` of its own; Node has none in a module, except the global one of `node -e`, which looks in the wrong place.
const isBundled = (): boolean => typeof require === 'function' && require !== globalThis.require;
const load = (name: string): unknown => process.getBuiltinModule('node:module').createRequire(import.meta.url)(name);

export function loadSignalExit(): typeof import('signal-exit') {
  return isBundled() ? require('signal-exit') : (load('signal-exit') as typeof import('signal-exit'));
}

export function loadStringWidth(): (text: string) => number {
  return (isBundled() ? require('string-width') : load('string-width')).default;
}
