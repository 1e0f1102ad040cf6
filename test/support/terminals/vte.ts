import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { onPty } from './pty.js';
import { linesOf, reservedBy } from './reading.js';

// Debian's own, which has the GTK bindings. Another may come first on the PATH.
const PYTHON = '/usr/bin/python3';
const WIDGET = fileURLToPath(new URL('vte.py', import.meta.url));

/** VTE, the engine of GNOME Terminal and others. */
export class Vte {
  static variables = { VTE_VERSION: '7006', COLORTERM: 'truecolor' };
  #widget;
  #shown = { text: '', rows: [], redText: '' };
  #received = '';

  constructor(launch) {
    this.#widget = spawn(PYTHON, ['-W', 'ignore', WIDGET, launch.columns, launch.rows], {
      env: { ...launch.env, NO_AT_BRIDGE: '1' },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    const reports = createInterface(this.#widget.stdout).on('line', (line) => {
      this.#shown = JSON.parse(line);
    });
    onTestFinished(() => {
      reports.close();
      this.#widget.stdin.end();
    });
    this.pty = onPty(launch, (data) => {
      this.#received += data;
      this.#send({ feed: data });
    });
  }

  #send(command) {
    this.#widget.stdin.write(`${JSON.stringify(command)}\n`);
  }

  get lines() {
    return linesOf(this.#shown.text);
  }

  get rows() {
    return this.#shown.rows;
  }

  get redText() {
    return this.#shown.redText;
  }

  get reserved() {
    return reservedBy(this.#received, this.pty.rows);
  }

  type(keys) {
    this.pty.write(keys);
  }

  resize(columns, rows) {
    this.#send({ resize: [columns, rows] });
    this.pty.resize(columns, rows);
  }
}
