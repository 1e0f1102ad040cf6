import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { spawn } from 'node-pty';
import { expect, onTestFinished } from 'vitest';
import { project } from './programs.js';
import { Screen } from './screen.js';
import { eventually } from './wait.js';

const BASH = ['bash', '--norc', '--noprofile', '-i'];
// The prompt shows the last exit status.
const SHELL_ENV = { PS1: '[$?]', HISTFILE: '/dev/null', BASH_SILENCE_DEPRECATION_WARNING: '1' };

export const hasTmux = spawnSync('tmux', ['-V']).status === 0;

class Shell {
  get text() {
    return this.lines.join('\n');
  }

  open(gate) {
    this.project.open(gate);
  }

  sees(pattern) {
    return eventually(() => expect(this.text).toMatch(pattern));
  }

  /** Waits for the prompt, and returns the exit status that it shows. */
  async status() {
    await eventually(() => expect(this.lines.at(-1)).toMatch(/\[\d+\]$/));
    return Number(/\[(\d+)\]$/.exec(this.lines.at(-1))[1]);
  }

  async enter(command) {
    const before = this.text;
    this.type(`${command}\r`);
    await eventually(() => expect(this.text).not.toBe(before));
  }

  /** What has been printed between the first command and the prompt after it. */
  get output() {
    const lines = this.lines.slice(1);
    return /^\[\d+\]$/.test(lines.at(-1)) ? lines.slice(0, -1) : lines;
  }
}

/** An interactive bash in xterm.js, as in VS Code. */
class XtermShell extends Shell {
  constructor(where, columns, rows, env) {
    super();
    this.project = where;
    this.screen = new Screen(columns, rows);
    const options = {
      cols: columns,
      rows,
      cwd: where.path,
      env: { ...where.env, TERM_PROGRAM: 'vscode', ...SHELL_ENV, ...env },
    };
    this.pty = spawn(BASH[0], BASH.slice(1), { name: options.env.TERM, ...options });
    this.pty.onData((data) => this.screen.feed(data));
    onTestFinished(() => this.pty.kill('SIGHUP'));
  }

  get lines() {
    return this.screen.lines;
  }

  get rows() {
    return this.screen.rows;
  }

  get reserved() {
    return this.screen.reserved;
  }

  type(keys) {
    this.pty.write(keys);
  }

  resize(columns, rows) {
    this.screen.xterm.resize(columns, rows);
    this.pty.resize(columns, rows);
  }
}

class TmuxShell extends Shell {
  constructor(where, columns, rows, env) {
    super();
    this.project = where;
    this.env = { ...where.env, ...SHELL_ENV, ...env };
    const start = ['set', '-g', 'history-limit', '20000', ';', 'set', '-g', 'status', 'off', ';', 'new', '-d'];
    this.#tmux(...start, '-x', columns, '-y', rows, 'env', `PS1=${SHELL_ENV.PS1}`, ...BASH);
    onTestFinished(() => void this.#tmux('kill-server'));
  }

  #tmux(...args) {
    const options = { cwd: this.project.path, env: this.env, encoding: 'utf8' };
    return execFileSync(
      'tmux',
      ['-u', '-f', '/dev/null', '-S', join(this.project.path, 'tmux'), ...args.map(String)],
      options,
    );
  }

  get lines() {
    return this.#tmux('capture-pane', '-p', '-J', '-S', '-')
      .trimEnd()
      .split('\n')
      .map((line) => line.trimEnd());
  }

  get rows() {
    return this.#tmux('capture-pane', '-p').split('\n').slice(0, -1);
  }

  /** With the history, and with wrapped lines left as the rows that a person sees. */
  get allRows() {
    return this.#tmux('capture-pane', '-p', '-S', '-').split('\n');
  }

  get reserved() {
    const [height, top, bottom] = this.#tmux(
      'display',
      '-p',
      '#{pane_height} #{scroll_region_upper} #{scroll_region_lower}',
    )
      .split(' ')
      .map(Number);
    return top + height - 1 - bottom;
  }

  type(keys) {
    this.#tmux('send-keys', '-H', ...Array.from(Buffer.from(keys), (byte) => byte.toString(16)));
  }

  resize(columns, rows) {
    this.#tmux('resize-window', '-x', columns, '-y', rows);
  }
}

export const TERMINALS = hasTmux ? ['xterm', 'tmux'] : ['xterm'];

/** Starts a shell and types the command, which by default runs `main.mjs`. */
export async function inShell(
  programs,
  { terminal = 'xterm', columns = 80, rows = 16, env, command = 'node main.mjs' } = {},
) {
  const shell = new (terminal === 'tmux' ? TmuxShell : XtermShell)(project(programs), columns, rows, env);
  await shell.status();
  await shell.enter(command);
  return shell;
}
