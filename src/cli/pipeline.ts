// Commands on one terminal would fight over its bottom rows. So one of them leads and draws for all, and when it
// ends, another takes over.
import type { Socket } from 'node:net';
import type { ManagerOptions } from '../manager/options.js';
import { callLeader, meetingPath, type Seat, takeSeat } from './meeting-place.js';
import { type Entry, isOver, Roster } from './roster.js';

const MAX_ELECTIONS = 20;
const MAX_MESSAGE_LENGTH = 1 << 20;
/** A leader that is stopped or stuck must not keep a finished command waiting. */
const ANSWER_MS = 1000;
/** Commands tend to end together. A leader waits this long for the others, so that the rows are left in order. */
const LINGER_MS = 250;

/** Calls `onEntry` for each line of JSON, and hangs up on anything else. */
function readEntries(socket: Socket, onEntry: (entry: Entry) => void): void {
  let pending = '';
  socket.setEncoding('utf8').on('data', (text: string) => {
    const lines = (pending + text).split('\n');
    pending = lines.pop() as string;
    try {
      if (pending.length > MAX_MESSAGE_LENGTH) throw new Error('too long');
      for (const line of lines) {
        const entry = JSON.parse(line) as Entry;
        if (typeof entry.snapshot.desc !== 'string' || !entry.options) throw new Error('not an entry');
        onEntry(entry);
      }
    } catch {
      socket.destroy();
    }
  });
}

/** This command's part in showing the rows of its pipeline. */
export class Pipeline {
  readonly #options: ManagerOptions;
  readonly #path = meetingPath();
  readonly #followers = new Set<Socket>();
  #entry: Entry;
  #roster: Roster | undefined;
  #seat: Seat | undefined;
  #leader: Socket | undefined;
  #lingering: NodeJS.Timeout | undefined;
  #onFinished: (() => void) | undefined;

  constructor(options: ManagerOptions, entry: Entry) {
    this.#options = options;
    this.#entry = entry;
    void this.#elect();
  }

  show(entry: Entry): void {
    this.#entry = entry;
    this.#roster?.put(entry);
    if (isOver(entry) || !this.#leader?.writableLength) this.#leader?.write(`${JSON.stringify(entry)}\n`);
    if (!isOver(entry)) return;
    this.#leader?.setTimeout(ANSWER_MS, () => this.#leave());
    if (this.#roster && this.#followers.size > 0) this.#lingering = setTimeout(() => this.#resign(), LINGER_MS);
    else this.#resign();
  }

  /** Resolves once the last entry is on the screen, or in the leader's hands. */
  finish(entry: Entry): Promise<void> {
    return new Promise((resolve) => {
      this.#onFinished = resolve;
      this.show(entry);
    });
  }

  async #elect(): Promise<void> {
    try {
      for (let round = 0; this.#path && !this.#leader && !this.#seat && round < MAX_ELECTIONS; round++) {
        this.#leader = await callLeader(this.#path);
        if (!this.#leader) this.#seat = await takeSeat(this.#path);
      }
    } catch {
      // With no way to meet, this command draws its own row.
    }
    if (this.#leader) this.#follow(this.#leader);
    else this.#lead();
    this.show(this.#entry);
  }

  #follow(leader: Socket): void {
    leader.on('data', () => this.#leave());
    leader.on('close', () => {
      if (this.#leader !== leader) return;
      this.#leader = undefined;
      void this.#elect();
    });
  }

  #leave(): void {
    const leader = this.#leader;
    this.#leader = undefined;
    leader?.destroy();
    this.#onFinished?.();
  }

  #lead(): void {
    const roster = new Roster(this.#options);
    this.#roster = roster;
    this.#seat?.server.on('connection', (socket) => {
      let pid: number | undefined;
      this.#followers.add(socket);
      readEntries(socket, (entry) => {
        pid = entry.pid;
        roster.put(entry);
        if (isOver(entry)) socket.write('taken\n');
      });
      socket.on('error', () => {});
      socket.on('close', () => {
        if (this.#followers.delete(socket) && pid !== undefined) roster.drop(pid);
        if (this.#lingering && this.#followers.size === 0) this.#resign();
      });
    });
  }

  /** The terminal is let go before the followers are, so that two commands never draw at once. */
  #resign(): void {
    if (this.#roster === undefined) return;
    clearTimeout(this.#lingering);
    this.#roster.close();
    this.#roster = undefined;
    this.#seat?.vacate();
    for (const socket of this.#followers) socket.destroy();
    this.#followers.clear();
    this.#onFinished?.();
  }
}
