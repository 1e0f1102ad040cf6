import { createRequire } from 'node:module';
import { onTestFinished } from 'vitest';
import { onPty } from './pty.js';
import { linesOf, reservedBy } from './reading.js';

const RED = '#cc6666';
const NEWLINE_MODE_OFF = '\x1b[20l';
const WIDER_THAN_ANY_LINE = 1000;

const textOf = (spans) => spans.map((span) => span.text).join('');

function newEngine({ columns, rows }) {
  // It is native code, so only the tests that use it load it.
  const { PersistentTerminal } = createRequire(import.meta.url)('ghostty-opentui');
  const engine = new PersistentTerminal({ cols: columns, rows });
  // The binding turns this mode on, and Ghostty itself does not.
  engine.feed(NEWLINE_MODE_OFF);
  return engine;
}

/** Ghostty's engine, with no window. TERM stays xterm-256color, since Debian 12 has no terminfo for Ghostty. */
export class Ghostty {
  static variables = { TERM_PROGRAM: 'ghostty', COLORTERM: 'truecolor' };
  #launch;
  #engine;
  #steps = [];
  #received = '';

  constructor(launch) {
    this.#launch = launch;
    this.#engine = newEngine(launch);
    onTestFinished(() => this.#engine.destroy());
    this.pty = onPty(launch, (data) => {
      this.#received += data;
      this.#apply((engine) => engine.feed(data));
    });
  }

  #apply(step) {
    this.#steps.push(step);
    step(this.#engine);
  }

  get #spansByRow() {
    const { lines, rows } = this.#engine.getJson();
    return lines.slice(-rows).map((line) => line.spans);
  }

  /** The binding does not say which rows have wrapped, so a copy is widened until none has. */
  get lines() {
    const copy = newEngine(this.#launch);
    for (const step of this.#steps) step(copy);
    copy.resize(WIDER_THAN_ANY_LINE, copy.rows);
    const text = copy.getText();
    copy.destroy();
    return linesOf(text);
  }

  get rows() {
    return this.#spansByRow.map((spans) => textOf(spans).trimEnd());
  }

  get redText() {
    return textOf(this.#spansByRow.flat().filter((span) => span.bg === RED));
  }

  get reserved() {
    return reservedBy(this.#received, this.#engine.rows);
  }

  type(keys) {
    this.pty.write(keys);
  }

  resize(columns, rows) {
    this.#apply((engine) => engine.resize(columns, rows));
    this.pty.resize(columns, rows);
  }
}
