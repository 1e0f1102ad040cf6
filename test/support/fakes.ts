import { Writable } from 'node:stream';
import { onTestFinished, vi } from 'vitest';
import { Manager } from '../../src/index.js';
import { Screen } from './screen.js';

/** A terminal stream in this process, with an emulator behind it. */
export class FakeTerminal extends Writable {
  isTTY = true;
  writes = 0;

  constructor(columns = 60, rows = 10) {
    super({ decodeStrings: false });
    Object.assign(this, { columns, rows, screen: new Screen(columns, rows, { convertEol: true }) });
  }

  _write(chunk, _encoding, done) {
    this.writes++;
    this.screen.feed(chunk);
    done();
  }

  resize(columns, rows) {
    this.screen.xterm.resize(columns, rows);
    Object.assign(this, { columns, rows });
    this.emit('resize');
  }
}

export class FakeFile extends Writable {
  text = '';

  _write(chunk, _encoding, done) {
    this.text += chunk;
    done();
  }

  get lines() {
    return this.text.split('\n').slice(0, -1);
  }
}

export function testManager(options) {
  const clock = { now: 0 };
  const manager = new Manager({ clock: () => clock.now, ...options });
  onTestFinished(() => manager.stop());
  return { manager, clock };
}

/** A manager on an emulated terminal. Rows are short unless a format is given. */
export function onScreen({ columns, rows, ...options } = {}) {
  const terminal = new FakeTerminal(columns, rows);
  const made = testManager({ stream: terminal, refreshMs: 0, defaults: { format: '{desc} {n}' }, ...options });
  return { ...made, terminal, screen: terminal.screen };
}

export function inFile(options) {
  const file = new FakeFile();
  return { ...testManager({ stream: file, ...options }), file };
}

export function catchWarnings() {
  const warnings = [];
  vi.spyOn(process, 'emitWarning').mockImplementation((message) => warnings.push(message));
  return warnings;
}

/** A manager on an emulated terminal, with no format chosen. */
export const withSteps = (options) => onScreen({ defaults: undefined, ...options });

/** The lines that have text, with their indents but without the padding of columns. */
export const visible = ({ lines }) => lines.filter(Boolean).map((line) => line.replace(/(?<=\S) +/g, ' '));
