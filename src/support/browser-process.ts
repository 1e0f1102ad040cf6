const ignore = (): void => {};
const logTo = (method: 'log' | 'error'): { write(text: string): void } => ({
  write: (text) => console[method](text.replace(/\n$/, '')),
});

/** The browser build reads this wherever the source says `process`. A page has no variables, and no exit to hook. */
export const browserProcess = {
  env: {},
  stdout: logTo('log'),
  stderr: logTo('error'),
  on: ignore,
  removeListener: ignore,
  emitWarning: (message: string, name: string): void => console.warn(`${name}: ${message}`),
};
