import type { Chunk } from '../../support/write-hook.js';

/** A control sequence with its parameters, a string such as a link or an image, a short escape, or a control. */
export const CONTROL: RegExp =
  /\x1b\[([0-?]*)[ -/]*([@-~])|\x1b[\]P_^X][^\x07\x1b]*(?:\x07|\x1b\\)?|\x1b[ -/]*[0-~]|[\x00-\x1f\x7f]/g;

const OPEN_SEQUENCE = /\x1b(?:\[[0-?]*[ -/]*|[\]P_^X][^\x07\x1b]*\x1b?|[ -/]*)$/;
/** An image can be megabytes long, and only its two ends matter. */
const MAX_KEPT = 4096;
const NO_BYTES = Buffer.alloc(0);

const NOT_A_STYLE = /\x1b(?!\[[\d;:]*m)/;
let asked = '';
let answer = false;

/** True if the text has any escape but whole colour codes. Each write is asked about several times. */
export function hasCommand(text: string): boolean {
  if (!text.includes('\x1b')) return false;
  if (text !== asked) answer = NOT_A_STYLE.test(text);
  asked = text;
  return answer;
}

/** How many bytes at the end are the start of a character. */
function openBytesOf(bytes: Uint8Array): number {
  for (let length = 1; length <= 3; length++) {
    const byte = bytes[bytes.length - length] ?? 0;
    if (byte >= 0xc0) return length < Math.clz32(~byte << 24) ? length : 0;
    if (byte < 0x80) break;
  }
  return 0;
}

/** Turns writes into text of whole characters and whole sequences, keeping what is unfinished for the next. */
export class Splitter {
  #bytes = NO_BYTES;
  #sequence = '';

  get isUnfinished(): boolean {
    return this.#sequence !== '' || this.#bytes.length > 0;
  }

  take(chunk: Chunk): string {
    const text = this.#sequence + (typeof chunk === 'string' && this.#bytes.length === 0 ? chunk : this.#decode(chunk));
    const start = hasCommand(text) ? text.search(OPEN_SEQUENCE) : -1;
    const open = start < 0 ? '' : text.slice(start);
    this.#sequence = open.length > MAX_KEPT ? open.slice(0, 2) + open.slice(-1) : open;
    return start < 0 ? text : text.slice(0, start);
  }

  #decode(chunk: Chunk): string {
    const bytes = Buffer.concat([this.#bytes, typeof chunk === 'string' ? Buffer.from(chunk) : chunk]);
    const end = bytes.length - openBytesOf(bytes);
    this.#bytes = bytes.subarray(end);
    return bytes.toString('utf8', 0, end);
  }
}

/** True when it overwrites whatever is ahead of the cursor, as a line end or a move does not. */
export const startsWithText = (text: string): boolean => /^(?:\x1b\[[\d;:]*m)*[^\x00-\x1f]/.test(text);
