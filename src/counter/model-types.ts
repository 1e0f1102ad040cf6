import type { CounterState, Postfix } from './snapshot.js';

export type Change =
  'text' | 'fields' | 'segments' | 'items' | 'state' | 'reset' | 'refresh' | 'parent' | 'closing' | 'closed';
export type EndState = Exclude<CounterState, 'running' | 'paused'>;

/** The last lines that a counter's work has printed. */
export interface Output {
  /** The oldest first. */
  readonly lines: readonly string[];
  /** How many of them show while the counter runs. */
  readonly height: number;
  close?(): void;
}

export interface ModelOptions {
  total?: number | null;
  desc?: string;
  unit?: string;
  initial?: number;
  min?: number;
  postfix?: Postfix;
  smoothing?: number;
  leave?: boolean;
  delayMs?: number;
  segments?: object;
  pending?: boolean;
  isStep?: boolean;
  sum?: boolean;
  unitScale?: boolean | number;
  unitDivisor?: number;
  status?: object;
  endedPath?: readonly string[];
}
