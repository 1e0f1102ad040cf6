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
import { isPiped, standardDescriptorOf, standardStream, UNOPENED } from '../support/standard-streams.js';
import { warnOnce } from '../support/warn.js';
import { type DisplayMode, detectMode, detectTaskbar } from '../terminal/capabilities.js';
import { descriptorOf } from '../terminal/descriptors.js';
import { canStartHelper } from '../terminal/helper-process.js';
import { type Routes, routesOfVariable, terminalOf } from './relay/routes.js';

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
  /** Also shows progress in the taskbar or tab, on terminals that are known to take OSC 9;4. */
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

/** What `new Manager()` and `configure()` take: `ManagerOptions`, with one more mode. */
export interface ManagerConfig extends Omit<ManagerOptions, 'mode'> {
  /** `'json'` writes events to the stream, in place of rows. */
  mode?: Mode | 'json';
}

export interface Settings extends Required<Omit<ManagerOptions, 'mode' | 'maxRows' | 'defaults'>> {
  readonly mode: DisplayMode | 'off';
  readonly maxRows: number | undefined;
  readonly defaults: CounterOptions | undefined;
  readonly clock: Clock;
  /** Present when rows go to a notebook's cells. The mode is then `off`. */
  readonly broadcast?: Broadcast | undefined;
  /** Present when rows go anywhere as events. With JSON, the mode is `off`. */
  readonly routes?: Routes | undefined;
}

const aMode = oneOf('auto', 'region', 'inline', 'plain', 'json', 'off');

export const MANAGER_RULES: Rules<ManagerConfig> = {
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

function displayMode(mode: Mode | 'json', stream: OutputStream, hasGuard: boolean): Settings['mode'] {
  if (mode === 'json') return 'off';
  if (mode === 'off' || mode === 'plain') return mode;
  if (mode !== 'auto') return stream.isTTY ? mode : 'plain';
  const detected = detectMode(stream, process.env);
  // Without a guard, nothing would reset the margins after a signal.
  if (detected === 'plain' || (detected === 'region' && hasGuard)) return detected;
  // What comes back to the terminal through `tee` or `grep` cannot be watched, and would land on inline rows.
  return standardDescriptorOf(stream) && isPiped(1) ? 'plain' : 'inline';
}

export function checkDefaults(defaults: CounterOptions): CounterOptions {
  return checkOptions('default counter', defaults, COUNTER_RULES);
}

/** The settings that say where and how rows are drawn, and cannot change under those that are there. */
export const FIXED_WHILE_OPEN = ['stream', 'mode', 'helperProcess', 'handleSignals', 'clock'] as const;

export function settingsOf(given: unknown): Settings {
  const options = checkOptions('manager', given, MANAGER_RULES);
  const asked = isBrowser
    ? 'off'
    : (fromEnvironment<Mode | 'json'>('FOOTLIGHTS_MODE', aMode, String) ?? options.mode ?? 'auto');
  const routes = isBrowser ? {} : routesOfVariable(process.env.FOOTLIGHTS_EVENTS, asked !== 'off' && !options.stream);
  const mode = routes.parentInbox && asked !== 'json' ? 'plain' : asked;
  const stream = options.stream ?? (mode === 'off' ? UNOPENED[2] : standardStream(2));
  if (
    mode !== 'off' &&
    mode !== 'plain' &&
    mode !== 'json' &&
    !stream.isTTY &&
    !options.stream &&
    !builtins.threads().isMainThread
  ) {
    warnOnce(
      'worker',
      'A Manager in a worker thread prints plain lines. For bars, pass manager.createPort() from the main thread ' +
        'to connect() from "footlights/worker".',
    );
  }
  const wantsHelper =
    fromEnvironment<boolean>('FOOTLIGHTS_HELPER_PROCESS', aBoolean, toSwitch) ?? options.helperProcess ?? true;
  const mayHaveRegion = !isBrowser && wantsHelper && stream.isTTY === true && canStartHelper();
  const helperProcess = mayHaveRegion && descriptorOf(stream) !== undefined;
  // The helper cannot reach a stream that has no descriptor, so there a listener must release the margins.
  const hasGuard = helperProcess || (mayHaveRegion && options.handleSignals !== false);
  const broadcast = !isBrowser && mode === 'auto' && !options.stream ? findBroadcast() : undefined;
  const shown = isBrowser || broadcast ? 'off' : displayMode(mode, stream, hasGuard);
  const terminal = !isBrowser && (shown === 'region' || shown === 'inline') ? terminalOf(stream) : undefined;
  const hasRoutes = mode === 'json' || terminal !== undefined || routes.file || routes.parentInbox;
  return {
    stream,
    broadcast,
    mode: shown,
    routes: hasRoutes ? { ...routes, isJson: mode === 'json', terminal } : undefined,
    refreshMs: fromEnvironment<number>('FOOTLIGHTS_REFRESH_MS', aDuration, Number) ?? options.refreshMs ?? 100,
    maxRows: options.maxRows,
    defaults: options.defaults && checkDefaults(options.defaults),
    plainIntervalMs: options.plainIntervalMs ?? 10_000,
    taskbar: !isBrowser && options.taskbar === true && detectTaskbar(process.env),
    helperProcess,
    handleSignals: options.handleSignals ?? (shown === 'region' && !helperProcess),
    helperThread:
      fromEnvironment<boolean>('FOOTLIGHTS_HELPER_THREAD', aBoolean, toSwitch) ?? options.helperThread ?? true,
    clock: options.clock ?? realClock,
  };
}
