// Commands on one terminal would overwrite each other's rows. So one of them, the leader, draws for all. The others,
// its followers, send it their rows as lines of JSON, and it answers a final row with a line. When the leader ends,
// a follower takes over.
import type { Socket } from 'node:net';
import type { ManagerOptions } from '../../manager/options.js';
import { connectToLeader, type LeaderSocket, listenAsLeader } from './leader-socket.js';
import { type CommandRow, hasEnded, PipelineRows } from './pipeline-rows.js';
import { pipelineSocketPath } from './socket-path.js';

const MAX_ATTEMPTS = 20;
const MAX_MESSAGE_LENGTH = 1 << 20;
/** A leader that is stopped or stuck must not keep a finished command waiting. */
const ANSWER_TIMEOUT_MS = 1000;
/** Commands tend to end together. A leader waits this long for the others, so that the rows are left in order. */
const WAIT_FOR_FOLLOWERS_MS = 250;
/** What the snapshots of version 0.1.0 lack. */
const NEWER_KEYS = { stateDetail: null, reason: null, isStep: false, leave: null, delayMs: 0 };

/** Calls `onRow` for each line of JSON, and disconnects on anything else. */
function readRows(socket: Socket, onRow: (row: CommandRow) => void): void {
  let pending = '';
  socket.setEncoding('utf8').on('data', (text: string) => {
    const lines = (pending + text).split('\n');
    pending = lines.pop() as string;
    try {
      if (pending.length > MAX_MESSAGE_LENGTH) throw new Error('too long');
      for (const line of lines) {
        const row = JSON.parse(line) as CommandRow;
        if (typeof row.snapshot.desc !== 'string' || !row.options) throw new Error('not a row');
        onRow({ ...row, snapshot: { ...NEWER_KEYS, ...row.snapshot } });
      }
    } catch {
      socket.destroy();
    }
  });
}

/** This command's part in showing the rows of its pipeline. */
export class Pipeline {
  readonly #options: ManagerOptions;
  readonly #path = pipelineSocketPath();
  readonly #followers = new Set<Socket>();
  #ownRow: CommandRow;
  #allRows: PipelineRows | undefined;
  #ownSocket: LeaderSocket | undefined;
  #leader: Socket | undefined;
  #waitForFollowers: NodeJS.Timeout | undefined;
  #onFinished: (() => void) | undefined;

  constructor(options: ManagerOptions, row: CommandRow) {
    this.#options = options;
    this.#ownRow = row;
    void this.#followOrLead();
  }

  show(row: CommandRow): void {
    this.#ownRow = row;
    this.#allRows?.set(row);
    if (hasEnded(row) || !this.#leader?.writableLength) this.#leader?.write(`${JSON.stringify(row)}\n`);
    if (!hasEnded(row)) return;
    this.#leader?.setTimeout(ANSWER_TIMEOUT_MS, () => this.#stopFollowing());
    if (this.#allRows && this.#followers.size > 0)
      this.#waitForFollowers = setTimeout(() => this.#stopLeading(), WAIT_FOR_FOLLOWERS_MS);
    else this.#stopLeading();
  }

  /** Resolves once the last row is on the screen, or the leader has it. */
  finish(row: CommandRow): Promise<void> {
    return new Promise((resolve) => {
      this.#onFinished = resolve;
      this.show(row);
    });
  }

  async #followOrLead(): Promise<void> {
    try {
      for (let attempt = 0; this.#path && !this.#leader && !this.#ownSocket && attempt < MAX_ATTEMPTS; attempt++) {
        this.#leader = await connectToLeader(this.#path);
        if (!this.#leader) this.#ownSocket = await listenAsLeader(this.#path);
      }
    } catch {
      // Without a socket, this command draws its own row.
    }
    if (this.#leader) this.#follow(this.#leader);
    else this.#lead();
    this.show(this.#ownRow);
  }

  #follow(leader: Socket): void {
    leader.on('data', () => this.#stopFollowing());
    leader.on('close', () => {
      if (this.#leader !== leader) return;
      this.#leader = undefined;
      void this.#followOrLead();
    });
  }

  #stopFollowing(): void {
    const leader = this.#leader;
    this.#leader = undefined;
    leader?.destroy();
    this.#onFinished?.();
  }

  #lead(): void {
    const allRows = new PipelineRows(this.#options);
    this.#allRows = allRows;
    this.#ownSocket?.server.on('connection', (socket) => {
      let pid: number | undefined;
      this.#followers.add(socket);
      readRows(socket, (row) => {
        pid = row.pid;
        allRows.set(row);
        if (hasEnded(row)) socket.write('taken\n');
      });
      socket.on('error', () => {});
      socket.on('close', () => {
        if (this.#followers.delete(socket) && pid !== undefined) allRows.removeUnfinished(pid);
        if (this.#waitForFollowers && this.#followers.size === 0) this.#stopLeading();
      });
    });
  }

  /** Drawing stops before the followers are disconnected, so that two commands never draw at once. */
  #stopLeading(): void {
    if (this.#allRows === undefined) return;
    clearTimeout(this.#waitForFollowers);
    this.#allRows.close();
    this.#allRows = undefined;
    this.#ownSocket?.close();
    for (const socket of this.#followers) socket.destroy();
    this.#followers.clear();
    this.#onFinished?.();
  }
}
