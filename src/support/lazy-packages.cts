// CommonJS, because a plain require() is the one synchronous, on-demand load that users' bundlers can follow.
export = {
  loadSignalExit: (): typeof import('signal-exit') => require('signal-exit'),
  loadStringWidth: (): ((text: string) => number) => require('string-width').default,
};
