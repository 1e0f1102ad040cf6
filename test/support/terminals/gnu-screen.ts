import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { linesOf, readIfThere, reservedBy } from './reading.js';
import { Xterm } from './xterm.js';

// Messages go to the outer terminal's title, where they cover no row.
const settingsIn = (folder) => String.raw`
startup_message off
defscrollback 20000
vbell off
termcapinfo xterm* 'hs:ts=\E]2;:fs=\007:ds=\E]2;\007'
hardstatus on
msgwait 0
msgminwait 0
logfile ${folder}/received
logfile flush 0
deflog on
`;

/** When a resize adds to its history, screen 4.9 puts as many of the oldest lines out of reach. These go first. */
const AFTER_BLANK_LINES = ['sh', '-c', String.raw`yes '' | head -n 200; printf '\033[H'; exec "$@"`, 'sh'];

const PATIENCE_MS = 10_000;

function waitForFile(path) {
  const deadline = Date.now() + PATIENCE_MS;
  while (!existsSync(path)) {
    if (Date.now() > deadline) throw new Error(`screen did not write ${path}`);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
  }
}

/** GNU screen, shown in xterm.js. */
export class GnuScreen extends Xterm {
  static variables = {};
  #folder;
  #env;

  constructor(launch) {
    const folder = join(launch.cwd, 'screen');
    const env = { ...launch.env, SCREENDIR: join(folder, 'sockets') };
    mkdirSync(folder);
    writeFileSync(join(folder, 'settings'), settingsIn(folder));
    const command = ['screen', '-U', '-c', join(folder, 'settings'), ...AFTER_BLANK_LINES, ...launch.command];
    super({ ...launch, env, command });
    this.#folder = folder;
    this.#env = env;
    onTestFinished(() => void this.#screen('-X', 'quit'));
  }

  #screen(...args) {
    return spawnSync('screen', args, { env: this.#env, timeout: PATIENCE_MS, killSignal: 'SIGKILL' });
  }

  /** Through copy mode, because `hardcopy` keeps neither wide characters nor wraps. */
  get lines() {
    if (this.rows.every((row) => row === '')) return [];
    const [path, done] = ['copy', 'done'].map((name) => join(this.#folder, name));
    rmSync(done, { force: true });
    // A command returns at once, and a query can hang for good, so a second file tells when the first is written.
    this.#screen('-X', 'eval', 'copy', 'stuff "g0 G$ "', `writebuf ${path}`, `hardcopy ${done}`);
    waitForFile(done);
    return linesOf(readIfThere(path).replace(/^\n+/, ''));
  }

  get reserved() {
    return reservedBy(readIfThere(join(this.#folder, 'received')), this.pty.rows);
  }
}
