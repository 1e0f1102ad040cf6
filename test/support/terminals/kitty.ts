import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { onTestFinished } from 'vitest';
import { linesOf, readIfThere, redTextOf, reservedBy } from './reading.js';

const [OPENING, CLOSING] = ['\x1bP@kitty-cmd', '\x1b\\'];
const POLL_MS = 25;
const SETTINGS = [
  'allow_remote_control=socket-only',
  'scrollback_lines=20000',
  'remember_window_size=no',
  'shell_integration=disabled',
  'enable_audio_bell=no',
  'resize_debounce_time=0',
  // Drawing is done in software here, and no test looks at it.
  'font_size=5',
  'cursor_blink_interval=0',
  'repaint_delay=200',
];

/** kitty in a window, driven by its remote control. What the getters give is read again every few milliseconds. */
export class Kitty {
  #socket;
  #received;
  #size;
  #styled = '';
  #requests = Promise.resolve();
  #isOpen = true;

  constructor({ command, cwd, env, columns, rows }) {
    this.#socket = join(cwd, 'kitty');
    this.#received = join(cwd, 'received');
    this.#size = { columns, rows };
    const settings = [...SETTINGS, `initial_window_width=${columns}c`, `initial_window_height=${rows}c`];
    const flags = ['--config=NONE', `--listen-on=unix:${this.#socket}`, `--dump-bytes=${this.#received}`];
    const child = spawn('kitty', [...flags, ...settings.map((setting) => `--override=${setting}`), ...command], {
      cwd,
      env: { ...env, LP_NUM_THREADS: '1' },
      stdio: 'ignore',
    });
    const polling = this.#poll();
    onTestFinished(async () => {
      this.#isOpen = false;
      await polling;
      child.kill('SIGKILL');
    });
  }

  async #poll() {
    while (this.#isOpen) {
      const wanted = { extent: 'all', ansi: true, wrap_markers: true };
      if (existsSync(this.#received)) this.#styled = await this.#request('get-text', wanted);
      await sleep(POLL_MS);
    }
  }

  /** One at a time, so that keys and resizes keep their order. */
  #request(cmd, payload, isAnswered = true) {
    this.#requests = this.#requests.then(async () => {
      const link = connect(this.#socket).setEncoding('utf8');
      const message = OPENING + JSON.stringify({ cmd, version: [0, 26, 0], payload }) + CLOSING;
      if (!isAnswered) return new Promise((resolve) => link.end(message, resolve));
      link.write(message);
      let answer = '';
      for await (const part of link) {
        answer += part;
        if (answer.endsWith(CLOSING)) break;
      }
      const { ok, data, error } = JSON.parse(answer.slice(OPENING.length, -CLOSING.length));
      if (!ok) throw new Error(`kitty refused ${cmd}: ${error}`);
      return data;
    });
    return this.#requests;
  }

  /** Every row ends in a carriage return, and the last row of a line in a line feed too. */
  get #styledRows() {
    return this.#styled.replaceAll('\n', '').split('\r').slice(0, -1).slice(-this.#size.rows);
  }

  get lines() {
    return linesOf(stripVTControlCharacters(this.#styled).replaceAll('\r', ''));
  }

  get rows() {
    return this.#styledRows.map((row) => stripVTControlCharacters(row).trimEnd());
  }

  get redText() {
    return redTextOf(this.#styledRows, this.#size.columns);
  }

  get reserved() {
    return reservedBy(readIfThere(this.#received), this.#size.rows);
  }

  type(keys) {
    this.#request('send-text', { data: `base64:${Buffer.from(keys).toString('base64')}` }, false);
  }

  resize(columns, rows) {
    this.#size = { columns, rows };
    this.#request('resize-os-window', { action: 'resize', unit: 'cells', width: columns, height: rows });
  }
}
