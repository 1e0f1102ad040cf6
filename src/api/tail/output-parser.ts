import type { OutputScreen } from './output-screen.js';

/** An escape sequence that is still open after this many characters is taken for text. */
const MAX_SEQUENCE = 2000;

const MOVE_OR_SEQUENCE = /([\n\r\t\x08]|\x1b(?:\[[0-?]*[ -/]*[@-~]|[\]P^_][^\x07\x1b\n]*(?:\x07|\x1b\\)|[ -/]*[0-~]))/;
const OPEN_SEQUENCE = /\x1b(?:\[[0-?]*[ -/]*|[\]P^_][^\x07\x1b\n]*\x1b?|[ -/]*)$/;
const CONTROL_SEQUENCE = /^\x1b\[(\d*)(?:;(\d*))?([@-~])$/;
const OTHER_SCREEN = /^\x1b\[\?(?:1049|1047|47)([hl])$/;
const SILENT = /[\x00\x07\x0b\x0c\x0e\x0f]/g;

/** Plays a program's output, in chunks cut anywhere, on a screen. What neither moves nor erases, as colours, is dropped. */
export class OutputParser {
  readonly #screen: OutputScreen;
  #openSequence = '';

  constructor(screen: OutputScreen) {
    this.#screen = screen;
  }

  write(added: string): void {
    const text = this.#openSequence + added;
    this.#openSequence = text.includes('\x1b') ? (OPEN_SEQUENCE.exec(text.slice(-MAX_SEQUENCE))?.[0] ?? '') : '';
    const pieces = text.slice(0, text.length - this.#openSequence.length).split(MOVE_OR_SEQUENCE);
    for (const [index, piece] of pieces.entries()) {
      if (index % 2 === 1) this.#obey(piece);
      else if (piece !== '') this.#screen.print(piece.replace(SILENT, ''));
    }
  }

  #obey(control: string): void {
    const screen = this.#screen;
    if (control === '\n' || control === '\x1bE') screen.feedLine(0);
    else if (control === '\r') screen.column = 0;
    else if (control === '\b') screen.column--;
    else if (control === '\t') screen.tab();
    else if (control === '\x1bD') screen.feedLine(screen.column);
    else if (control === '\x1bM') screen.row--;
    else if (control === '\x1b7' || control === '\x1b[s') screen.saveCursor();
    else if (control === '\x1b8' || control === '\x1b[u') screen.restoreCursor();
    else if (control === '\x1bc') screen.reset();
    else if (OTHER_SCREEN.test(control)) screen.useOtherScreen(control.endsWith('h'));
    else {
      const [, first, second, command] = CONTROL_SEQUENCE.exec(control) ?? [];
      if (command) this.#run(command, Number(first), Number(second ?? 0));
    }
  }

  #run(command: string, first: number, second: number): void {
    const screen = this.#screen;
    const count = first || 1;
    if (command === 'A' || command === 'F') screen.row -= count;
    if (command === 'B' || command === 'E') screen.row += count;
    if (command === 'E' || command === 'F') screen.column = 0;
    else if (command === 'C') screen.column += count;
    else if (command === 'D') screen.column -= count;
    else if (command === 'G') screen.column = count - 1;
    else if (command === 'H' || command === 'f') [screen.row, screen.column] = [count - 1, second - 1];
    else if (command === 'J') screen.eraseScreen(first);
    else if (command === 'K') screen.eraseLine(first);
    else if (command === 'X') screen.eraseCells(count);
    else if (command === 'P') screen.deleteCells(count);
    else if (command === 'L') screen.insertRows(count);
    else if (command === 'M') screen.deleteRows(count);
  }
}
