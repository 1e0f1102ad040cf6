import { COUNTER_RULES } from '../api/options.js';
import type { CounterOptions } from '../api/types.js';
import { type Broadcast, findBroadcast } from '../notebook/kernel.js';
import { builtins } from '../support/builtins.js';
import {
  aBoolean,
  aCount,
  aDuration,
  aFunction,
  checkOptions,
  describe,
  isRecord,
  oneOf,
  type Rule,
  type Rules,
} from '../support/checks.js';
import { type Clock, realClock } from '../support/clock.js';
import { isBrowser } from '../support/runtime.js';
import { aStream, type OutputStream } from '../support/safe-write.js';
import { warnOnce } from '../support/warn.js';
import { type DisplayMode, detectMode } from '../terminal/capabilities.js';
import { descriptorOf, isPiped } from '../terminal/descriptors.js';
import { canStartHelper } from '../terminal/helper-process.js';

export type Mode = 'auto' | 'region' | 'inline' | 'plain' | 'off';

/** Where and how rows are drawn: the options of `new Manager()` and `configure()`. */
export interface ManagerOptions {
  /** Default `process.stderr`. */
  stream?: OutputStream;
  /** Default `'auto'`. On a stream that is no terminal, `region` and `inline` give plain lines. */
  mode?: Mode;
  /** The least time between two frames. Default 100. */
  refreshMs?: number;
  /** The most rows that the bars take. Default: half the screen. */
  maxRows?: number;
  /** Options for every counter of this manager. */
  defaults?: CounterOptions;
  /** The least time between two plain lines of one counter. Default 10,000. */
  plainIntervalMs?: number;
  /** Also shows progress in the taskbar or tab, on terminals that know OSC 9;4. */
  taskbar?: boolean;
  /** False does without the shell that restores the terminal after a signal. `auto` then draws inline. */
  helperProcess?: boolean;
  /**
   * Listens for signals that end the process, so that plain lines, reports and subscribers get their final figures.
   * A signal then waits for the event loop.
   */
  handleSignals?: boolean;
  /** False does without the threads that draw while the program is blocked, and that spare hot counters the clock. */
  helperThread?: boolean;
  /** Returns monotonic milliseconds. For tests. */
  clock?: () => number;
}

export interface Settings extends Required<Omit<ManagerOptions, 'mode' | 'maxRows' | 'defaults'>> {
  readonly mode: DisplayMode | 'off';
  readonly maxRows: number | undefined;
  readonly defaults: CounterOptions | undefined;
  readonly clock: Clock;
  /** Present when rows go to a notebook's cells. The mode is then `off`. */
  readonly broadcast?: Broadcast | undefined;
}

const aMode = oneOf('auto', 'region', 'inline', 'plain', 'off');

export const MANAGER_RULES: Rules<ManagerOptions> = {
  stream: aStream,
  mode: aMode,
  refreshMs: aDuration,
  maxRows: aCount,
  defaults: (value) => (isRecord(value) ? undefined : 'an object of counter options'),
  plainIntervalMs: aDuration,
  taskbar: aBoolean,
  helperProcess: aBoolean,
  handleSignals: aBoolean,
  helperThread: aBoolean,
  clock: aFunction,
};

const SWITCH_WORDS: Readonly<Record<string, boolean>> = {
  1: true,
  true: true,
  on: true,
  0: false,
  false: false,
  off: false,
};
const toSwitch = (text: string): unknown => SWITCH_WORDS[text];

function fromEnvironment<Value>(name: string, valueRule: Rule, parse: (text: string) => unknown): Value | undefined {
  const text = process.env[name]?.trim();
  if (!text) return undefined;
  const value = parse(text.toLowerCase());
  const expected = valueRule(value);
  if (expected === undefined) return value as Value;
  warnOnce(name, `${name} is ignored: it must be ${expected}, but is ${describe(text)}.`);
  return undefined;
}

function displayMode(mode: Mode, stream: OutputStream, hasHelper: boolean): Settings['mode'] {
  if (mode === 'off' || mode === 'plain') return mode;
  if (mode !== 'auto') return stream.isTTY ? mode : 'plain';
  const detected = detectMode(stream, process.env);
  // Without the helper, nothing would reset the margins after a signal.
  if (detected === 'plain' || (detected === 'region' && hasHelper)) return detected;
  // What comes back to the terminal through `tee` or `grep` cannot be watched, and would land on inline rows.
  return isPiped(1) ? 'plain' : 'inline';
}

export function checkDefaults(defaults: CounterOptions): CounterOptions {
  return checkOptions('default counter', defaults, COUNTER_RULES);
}

/** The settings that say where and how rows are drawn, and cannot change under those that are there. */
export const FIXED_WHILE_OPEN = ['stream', 'mode', 'helperProcess', 'handleSignals', 'clock'] as const;

export function settingsOf(given: unknown): Settings {
  const options = checkOptions('manager', given, MANAGER_RULES);
  const stream = options.stream ?? process.stderr;
  const mode = isBrowser ? 'off' : (fromEnvironment<Mode>('FOOTLIGHTS_MODE', aMode, String) ?? options.mode ?? 'auto');
  if (mode !== 'off' && mode !== 'plain' && !stream.isTTY && !options.stream && !builtins.threads().isMainThread) {
    warnOnce(
      'worker',
      'A Manager in a worker thread prints plain lines. For bars, pass manager.createPort() from the main thread ' +
        'to connect() from "footlights/worker".',
    );
  }
  const wantsHelper =
    fromEnvironment<boolean>('FOOTLIGHTS_HELPER_PROCESS', aBoolean, toSwitch) ?? options.helperProcess ?? true;
  const helperProcess = !isBrowser && wantsHelper && stream.isTTY === true && canStartHelper();
  const isUnguarded =
    !isBrowser && mode === 'region' && stream.isTTY === true && !(helperProcess && descriptorOf(stream) !== undefined);
  const broadcast = !isBrowser && mode === 'auto' && !options.stream ? findBroadcast() : undefined;
  return {
    stream,
    broadcast,
    mode: isBrowser || broadcast ? 'off' : displayMode(mode, stream, helperProcess),
    refreshMs: fromEnvironment<number>('FOOTLIGHTS_REFRESH_MS', aDuration, Number) ?? options.refreshMs ?? 100,
    maxRows: options.maxRows,
    defaults: options.defaults && checkDefaults(options.defaults),
    plainIntervalMs: options.plainIntervalMs ?? 10_000,
    taskbar: options.taskbar ?? false,
    helperProcess,
    handleSignals: options.handleSignals ?? isUnguarded,
    helperThread:
      fromEnvironment<boolean>('FOOTLIGHTS_HELPER_THREAD', aBoolean, toSwitch) ?? options.helperThread ?? true,
    clock: options.clock ?? realClock,
  };
}
