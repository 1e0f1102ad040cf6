import { Screen } from '../screen.js';
import { onPty } from './pty.js';

/** xterm.js, as in VS Code. */
export class Xterm {
  static variables = { TERM_PROGRAM: 'vscode' };

  constructor(launch) {
    this.screen = new Screen(launch.columns, launch.rows);
    this.pty = onPty(launch, (data) => this.screen.feed(data));
  }

  get lines() {
    return this.screen.lines;
  }

  get rows() {
    return this.screen.rows;
  }

  get redText() {
    return this.screen.redText;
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
