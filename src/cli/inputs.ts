import type { Stats } from 'node:fs';
import { builtins } from '../support/builtins.js';
import { failure } from './failure.js';

/** Standard input is `-`. */
export class Inputs {
  readonly paths: readonly string[];
  readonly #stats: readonly Stats[];

  /** Throws for a file that cannot be read, before any other has been. */
  constructor(files: readonly string[]) {
    const fs = builtins.fs();
    this.paths = files.length > 0 ? files : ['-'];
    const output = fs.fstatSync(1);
    this.#stats = this.paths.map((path) => {
      try {
        if (path !== '-') fs.accessSync(path, fs.constants.R_OK);
        const stats = path === '-' ? fs.fstatSync(0) : fs.statSync(path);
        if (stats.isDirectory()) throw new Error('it is a directory');
        const isOutput = stats.isFile() && stats.size > 0 && stats.ino === output.ino && stats.dev === output.dev;
        if (isOutput) throw new Error('it is also the output, and would grow without end');
        return stats;
      } catch (error) {
        throw new Error(failure('read', path, error));
      }
    });
  }

  /** The bytes to come, if all inputs are files. Those in /proc claim to be empty. */
  size(): number | undefined {
    if (!this.#stats.every((stats) => stats.isFile())) return undefined;
    const sum = this.#stats.reduce((size, stats) => size + stats.size, 0);
    const rest = sum - (this.paths.includes('-') ? offsetOfStdin() : 0);
    return rest > 0 ? rest : undefined;
  }
}

/** Another command may have read the start of a redirected file. */
function offsetOfStdin(): number {
  try {
    return Number(/^pos:\s*(\d+)/m.exec(builtins.fs().readFileSync('/proc/self/fdinfo/0', 'latin1'))?.[1] ?? 0);
  } catch {
    return 0;
  }
}
