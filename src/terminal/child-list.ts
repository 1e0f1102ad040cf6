import type { ChildProcess } from 'node:child_process';
import { builtins } from '../support/builtins.js';
import { statOf } from '../support/standard-streams.js';
import { type Spawn, watchSpawns } from './spawns.js';
import type { KnownChildren } from './write-gate.js';

/** Keeps what the main thread knows of its children, for the write gate of one terminal. */
export class ChildList {
  known: KnownChildren = { holding: 0, trusted: [] };
  readonly #device: number | undefined;
  readonly #onChange: () => void;
  readonly #holding = new Set<object>();
  readonly #trusted = new Set<ChildProcess>();
  #stopWatching: (() => void) | undefined;

  /** `onChange` is called before a child takes the terminal or blocks the program, and when one has given it back. */
  constructor(device: number | undefined, onChange: () => void) {
    this.#device = device;
    this.#onChange = onChange;
  }

  start(): void {
    if (this.#device !== undefined) this.#stopWatching ??= watchSpawns(this.#expect);
  }

  stop(): void {
    this.#stopWatching?.();
    this.#stopWatching = undefined;
  }

  trust(child: ChildProcess): void {
    this.#trusted.add(child);
    child.once('exit', () => this.#trusted.delete(child));
    if (this.#holding.has(child)) this.#release(child);
    // Nobody has taken or left the terminal, so `known` stays the object that the gate's last search was for.
    else this.known.trusted = this.#trustedIds;
  }

  readonly #expect = (spawn: Spawn): (() => void) | undefined => {
    const { stdout, child } = spawn;
    if (stdout === undefined || !builtins.tty().isatty(stdout) || statOf(stdout)?.rdev !== this.#device) {
      if (!child) this.#onChange();
      return undefined;
    }
    this.#holding.add(child ?? spawn);
    this.#renew(true);
    this.#onChange();
    this.#renew(false);
    return () => this.#release(child ?? spawn);
  };

  #release(holder: object): void {
    this.#holding.delete(holder);
    this.#renew(false);
    this.#onChange();
  }

  #renew(isStarting: boolean): void {
    this.known = { holding: this.#holding.size, trusted: this.#trustedIds, isStarting };
  }

  get #trustedIds(): number[] {
    return [...this.#trusted].flatMap(({ pid }) => pid ?? []);
  }
}
