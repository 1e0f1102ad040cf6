// These packages are built in. The build turns each `require` into a call that evaluates the package on first use.

/** The copy is our own, so that no other user's hooks depend on it. */
export function loadSignalExit(): typeof import('signal-exit') {
  return require('signal-exit');
}

export function loadStringWidth(): (text: string) => number {
  return require('string-width').default;
}
