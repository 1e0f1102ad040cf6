import { isBrowser } from './runtime.js';

function load<Module>(name: string): Module {
  if (isBrowser) throw new TypeError(`footlights: this needs Node's "${name}" module, which a browser does not have.`);
  return process.getBuiltinModule(`node:${name}`) as Module;
}

/** Node's modules, loaded on first use. An ESM import would read every export, lazy ones too, at start-up. */
export const builtins = {
  childProcess: (): typeof import('node:child_process') => load('child_process'),
  diagnostics: (): typeof import('node:diagnostics_channel') => load('diagnostics_channel'),
  events: (): typeof import('node:events') => load('events'),
  fs: (): typeof import('node:fs') => load('fs'),
  net: (): typeof import('node:net') => load('net'),
  os: (): typeof import('node:os') => load('os'),
  stream: (): typeof import('node:stream') => load('stream'),
  threads: (): typeof import('node:worker_threads') => load('worker_threads'),
  timers: (): typeof import('node:timers') => load('timers'),
  tty: (): typeof import('node:tty') => load('tty'),
};
