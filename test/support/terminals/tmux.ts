import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { linesOf, redTextOf } from './reading.js';

/** A tmux server of its own, with one pane. */
export class Tmux {
  #launch;

  constructor(launch) {
    this.#launch = launch;
    const start = ['set', '-g', 'history-limit', '20000', ';', 'set', '-g', 'status', 'off', ';', 'new', '-d'];
    this.#tmux(...start, '-x', launch.columns, '-y', launch.rows, ...launch.command);
    onTestFinished(() => void this.#tmux('kill-server'));
  }

  #tmux(...args) {
    const { cwd, env } = this.#launch;
    const own = ['-u', '-f', '/dev/null', '-S', join(cwd, 'tmux')];
    return execFileSync('tmux', [...own, ...args.map(String)], { cwd, env, encoding: 'utf8' });
  }

  #capture(...flags) {
    return this.#tmux('capture-pane', '-p', ...flags)
      .split('\n')
      .slice(0, -1);
  }

  #numbers(...names) {
    return names.map((name) => Number(this.#tmux('display', '-p', `#{${name}}`)));
  }

  get lines() {
    return linesOf(this.#capture('-J', '-S', '-').join('\n'));
  }

  get rows() {
    return this.#capture();
  }

  get redText() {
    return redTextOf(this.#capture('-e', '-N'), ...this.#numbers('pane_width'));
  }

  get reserved() {
    const [height, top, bottom] = this.#numbers('pane_height', 'scroll_region_upper', 'scroll_region_lower');
    return top + height - 1 - bottom;
  }

  type(keys) {
    this.#tmux('send-keys', '-H', ...Array.from(Buffer.from(keys), (byte) => byte.toString(16)));
  }

  resize(columns, rows) {
    this.#tmux('resize-window', '-x', columns, '-y', rows);
  }
}
