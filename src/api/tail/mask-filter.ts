// A program tells GitHub's runner to hide a secret by printing `::add-mask::SECRET`. Shown under a row, that line
// would be no command, and would give the secret away.
import { builtins } from '../../support/builtins.js';
import { MASK_COMMAND } from '../../support/ci-commands.js';
import { isBrowser } from '../../support/runtime.js';
import { safeWrite } from '../../support/safe-write.js';
import { standardStream } from '../../support/standard-streams.js';
import { isClogged, writeFully } from '../../support/write-fully.js';

const MARKERS = ['::add-mask::', '::add-mask ::', '##[add-mask]'];
/** Enough of a line's end to hold the start of any marker. */
const REMEMBERED = 16;
/** The runner ends a line at either. */
const LINE_END = /([\r\n])/;

/** On stderr, since stdout may be the program's data. */
function passOn(command: string): void {
  // A command counts only at the start of a line, and another thread or process may be in the middle of one.
  const text = `\n${command}\n`;
  // A worker's stream waits for the main thread, which could print the secret first.
  if (isBrowser || builtins.threads().isMainThread) safeWrite(standardStream(2), text);
  else {
    writeFully(2, text);
    if (isClogged(2)) safeWrite(standardStream(2), text);
  }
}

/** Takes these commands out of a stream, in chunks cut anywhere. Under GitHub Actions it passes them on. */
export class MaskFilter {
  readonly isPassingOn: boolean = process.env.GITHUB_ACTIONS === 'true';
  /** The end of the line so far, without its indentation. */
  #recent = '';
  /** The start of a line that may yet turn out to be a command. */
  #held = '';
  #isHiding = false;
  #command: string | undefined;

  /** Returns what may be shown. */
  write(text: string): string {
    return text
      .split(LINE_END)
      .map((piece, index) => (index % 2 === 1 ? this.endLine() + piece : this.#add(piece)))
      .join('');
  }

  /** Returns what was held back for nothing. */
  endLine(): string {
    if (this.#command !== undefined) passOn(this.#command);
    const held = this.#held;
    this.#recent = '';
    this.#held = '';
    this.#isHiding = false;
    this.#command = undefined;
    return held;
  }

  #add(piece: string): string {
    if (this.#command !== undefined) this.#command += piece;
    if (this.#isHiding || piece === '') return '';
    const line = this.#recent === '' ? piece.trimStart() : this.#recent + piece;
    const text = this.#held + piece;
    this.#held = '';
    this.#recent = line.slice(-REMEMBERED);
    const found = MASK_COMMAND.exec(line);
    if (found) {
      this.#isHiding = true;
      // The runner takes `::` only at the start of a line. Text must not become a command by way of us.
      if (this.isPassingOn && (found.index === 0 || found[0].startsWith('#'))) this.#command = line.slice(found.index);
      const hidden = line.length - found.index - found[0].length;
      return found.index === 0 ? '' : text.slice(0, text.length - hidden);
    }
    const mayBegin =
      line !== '' && line.length < REMEMBERED && MARKERS.some((marker) => marker.startsWith(line.toLowerCase()));
    if (mayBegin) this.#held = text;
    return mayBegin ? '' : text;
  }
}
