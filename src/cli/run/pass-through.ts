// Rows cannot be drawn safely while a child writes to their terminal, so what it would write there goes through us.
import type { ChildProcess, StdioOptions } from 'node:child_process';
import type { Socket } from 'node:net';
import { newInboxPath, privateFolder, remove } from '../../remote/events/folder.js';
import { builtins } from '../../support/builtins.js';
import { safeWrite } from '../../support/safe-write.js';
import { standardStream, statOf } from '../../support/standard-streams.js';

export interface Outputs {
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

/** With `isDrawing`, stderr is the terminal that has the rows. */
export function passThrough(isDrawing: boolean): Outputs {
  if (!isDrawing) return { stdio: ['inherit', 'inherit'], connect: () => [] };
  const { closeSync } = builtins.fs();
  const isShared = builtins.tty().isatty(1) && statOf(1)?.rdev === statOf(2)?.rdev;
  const pipe = openPipe();
  const way = pipe?.writing ?? 'pipe';
  return {
    stdio: [isShared ? way : 'inherit', way],
    connect({ stdout, stderr }) {
      if (!pipe) return [...relay((stdout as Socket) ?? undefined, 1), ...relay((stderr as Socket) ?? undefined, 2)];
      closeSync(pipe.writing);
      return relay(new (builtins.net().Socket)({ fd: pipe.reading, writable: false }), 2);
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
