// The command of a pipeline that holds the socket's path is the leader, and draws the rows of all.
import type { Server, Socket } from 'node:net';
import { builtins } from '../../support/builtins.js';

export interface LeaderSocket {
  readonly server: Server;
  close(): void;
}

/** The inode alone will not do: a new socket is often given the one that a stale socket has just freed. */
function identityOf(path: string): string | undefined {
  const stats = builtins.fs().lstatSync(path, { throwIfNoEntry: false });
  return stats && `${stats.ino} ${stats.mtimeMs}`;
}

function removeIfStill(path: string, identity: string | undefined): void {
  if (identity !== undefined && identityOf(path) === identity) builtins.fs().rmSync(path, { force: true });
}

/**
 * Undefined when another command has the path. The socket listens before a link gives it that path, atomically, so one
 * that refuses a connection there is stale and not merely starting.
 */
export async function listenAsLeader(path: string): Promise<LeaderSocket | undefined> {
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
    close() {
      removeIfStill(path, identity);
      server.close();
    },
  };
}

/** Undefined when no command listens at the path. A stale socket there is removed. */
export async function connectToLeader(path: string): Promise<Socket | undefined> {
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
