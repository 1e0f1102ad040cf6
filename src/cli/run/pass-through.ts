// Neither rows nor lines are safe among writes that we cannot see, so what a command would write there goes through us.
import type { ChildProcess, StdioOptions } from 'node:child_process';
import type { Socket } from 'node:net';
import { newInboxPath, privateFolder, remove } from '../../remote/events/folder.js';
import { builtins } from '../../support/builtins.js';
import { safeWrite } from '../../support/safe-write.js';
import { sleep } from '../../support/sleep.js';
import { standardStream } from '../../support/standard-streams.js';
import { areJoined, noteWritten } from '../../support/write-lines.js';

/** What we write to stderr: rows, lines for a log, or nothing, as when another process shows our row. */
export type OwnOutput = 'rows' | 'lines' | 'nothing';

const FULL_PIPE_MS = 5;

export interface Outputs {
  /** To add to the command's variables, unless it has them. */
  readonly variables?: Readonly<Record<string, string>>;
  /** The command's stdout and stderr. */
  readonly stdio: readonly ('inherit' | 'pipe' | number)[];
  /** Called once it has been spawned. Returns the streams that we read. */
  connect(child: ChildProcess): Socket[];
}

/** Node's own pipes are sockets: two of them lose the order of stdout and stderr, and `> /dev/stderr` fails on one. */
function openPipe(): { reading: number; writing: number } | undefined {
  const folder = process.platform === 'win32' ? undefined : privateFolder();
  if (folder === undefined) return undefined;
  const { openSync, constants } = builtins.fs();
  const path = `${newInboxPath(folder, false)}.pipe`;
  try {
    builtins.childProcess().execFileSync('mkfifo', ['-m', '600', path], { stdio: 'ignore' });
    return { reading: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writing: openSync(path, 'w') };
  } catch {
    return undefined;
  } finally {
    remove(path);
  }
}

function relay(from: Socket | undefined, descriptor: 1 | 2): Socket[] {
  from?.on('data', (bytes) => safeWrite(standardStream(descriptor), bytes));
  return from ? [from] : [];
}

/** Waits for a slow reader as the command would have. False when the output takes no more. */
function writeAll(bytes: Buffer): boolean {
  for (let rest = bytes; rest.length > 0; ) {
    try {
      rest = rest.subarray(builtins.fs().writeSync(2, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return false;
      sleep(FULL_PIPE_MS);
    }
  }
  return true;
}

/** Our own lines go in at the ends of the command's. When nobody reads, the command gets its broken pipe. */
function relayToLog(from: Socket): Socket[] {
  const stderr = standardStream(2);
  from.on('data', (bytes: Buffer) => {
    const end = bytes.lastIndexOf('\n') + 1;
    for (const part of [bytes.subarray(0, end), bytes.subarray(end)]) {
      if (writeAll(part)) noteWritten(stderr, part);
      else from.destroy();
    }
  });
  return [from];
}

export function passThrough(own: OwnOutput): Outputs {
  const pipe = own === 'nothing' ? undefined : openPipe();
  if (!pipe && own !== 'rows') return { stdio: ['inherit', 'inherit'], connect: () => [] };
  const isShared = areJoined();
  const way = pipe?.writing ?? 'pipe';
  return {
    // Python holds back what it prints to a pipe, and loses it if it is killed.
    variables: isShared && builtins.tty().isatty(1) ? { PYTHONUNBUFFERED: '1' } : {},
    stdio: [isShared ? way : 'inherit', way],
    connect({ stdout, stderr }) {
      if (!pipe) return [...relay((stdout as Socket) ?? undefined, 1), ...relay((stderr as Socket) ?? undefined, 2)];
      builtins.fs().closeSync(pipe.writing);
      const from = new (builtins.net().Socket)({ fd: pipe.reading, writable: false });
      return own === 'rows' ? relay(from, 2) : relayToLog(from);
    },
  };
}

/** What the command left running in the background would die of a broken pipe once we are gone, so `cat` reads on. */
export function handOver(outputs: readonly Socket[], isShown: boolean): void {
  for (const output of outputs) {
    if (output.destroyed || process.platform === 'win32') continue;
    const stdio: StdioOptions = [output, isShown ? 2 : 'ignore', 'ignore'];
    builtins
      .childProcess()
      .spawn('cat', { stdio, cwd: '/' })
      .on('error', () => {})
      .unref();
  }
}
