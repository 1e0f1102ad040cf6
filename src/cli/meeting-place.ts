import type { Server, Socket } from 'node:net';
import { builtins } from '../support/builtins.js';
import { deviceOf } from '../terminal/descriptors.js';
import { processGroup } from '../terminal/job-control.js';

/** Socket paths are cut silently at about 104 bytes. */
const MAX_PATH_BYTES = 90;

/** The socket of this pipeline on this terminal, in a folder that only this user can enter. */
export function meetingPath(): string | undefined {
  const user = process.getuid?.();
  if (user === undefined) return undefined;
  const fs = builtins.fs();
  const name = `${deviceOf(process.stderr)}-${processGroup() ?? 0}`;
  for (const base of [process.env.XDG_RUNTIME_DIR, builtins.os().tmpdir(), '/tmp']) {
    const folder: string = `${base}/footlights-${user}`;
    if (!base || Buffer.byteLength(folder + name) > MAX_PATH_BYTES) continue;
    try {
      if (!fs.existsSync(folder)) fs.mkdirSync(folder, { mode: 0o700 });
    } catch {
      // Another command of the pipeline may have been quicker. The check below decides.
    }
    try {
      const stats = fs.lstatSync(folder);
      if (stats.isDirectory() && stats.uid === user && (stats.mode & 0o077) === 0) return `${folder}/${name}`;
    } catch {
      // The next base may do.
    }
  }
  return undefined;
}

export interface Seat {
  readonly server: Server;
  vacate(): void;
}

/** The inode alone will not do: a new socket is often given the one that a stale socket has just freed. */
function identityOf(path: string): string | undefined {
  const stats = builtins.fs().lstatSync(path, { throwIfNoEntry: false });
  return stats && `${stats.ino} ${stats.mtimeMs}`;
}

function removeIfStill(path: string, identity: string | undefined): void {
  if (identity !== undefined && identityOf(path) === identity) builtins.fs().rmSync(path, { force: true });
}

/** A link is atomic, and the socket listens before it gets its name: one that refuses a caller is truly stale. */
export async function takeSeat(path: string): Promise<Seat | undefined> {
  const fs = builtins.fs();
  const ownPath = `${path}.${process.pid}`;
  fs.rmSync(ownPath, { force: true });
  const server = builtins.net().createServer();
  await new Promise<void>((resolve, reject) => server.on('error', reject).listen(ownPath, resolve));
  const identity = identityOf(ownPath);
  try {
    fs.linkSync(ownPath, path);
  } catch (error) {
    server.close();
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return undefined;
    throw error;
  } finally {
    fs.rmSync(ownPath, { force: true });
  }
  return {
    server,
    vacate() {
      removeIfStill(path, identity);
      server.close();
    },
  };
}

/** Undefined when nobody is there. A stale socket is then out of the way. */
export async function callLeader(path: string): Promise<Socket | undefined> {
  const identity = identityOf(path);
  if (identity === undefined) return undefined;
  const socket = builtins.net().connect(path);
  const error = await new Promise<NodeJS.ErrnoException | undefined>((resolve) => {
    socket.on('error', resolve).on('connect', () => resolve(undefined));
  });
  if (error === undefined) return socket;
  if (error.code === 'ECONNREFUSED' || error.code === 'ENOTSOCK') removeIfStill(path, identity);
  return undefined;
}
