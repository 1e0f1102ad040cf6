/** Node's modules, loaded on first use. An ESM import would read every export, lazy ones too, at start-up. */
export const builtins = {
  childProcess: (): typeof import('node:child_process') => process.getBuiltinModule('node:child_process'),
  events: (): typeof import('node:events') => process.getBuiltinModule('node:events'),
  fs: (): typeof import('node:fs') => process.getBuiltinModule('node:fs'),
  net: (): typeof import('node:net') => process.getBuiltinModule('node:net'),
  os: (): typeof import('node:os') => process.getBuiltinModule('node:os'),
  stream: (): typeof import('node:stream') => process.getBuiltinModule('node:stream'),
  threads: (): typeof import('node:worker_threads') => process.getBuiltinModule('node:worker_threads'),
  timers: (): typeof import('node:timers') => process.getBuiltinModule('node:timers'),
  tty: (): typeof import('node:tty') => process.getBuiltinModule('node:tty'),
};
