import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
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
    super({ ...launch, env, command: ['screen', '-U', '-c', join(folder, 'settings'), ...launch.command] });
    this.#folder = folder;
    this.#env = env;
    onTestFinished(() => void this.#screen('-X', 'quit'));
  }

  #screen(...args) {
    return spawnSync('screen', args, { env: this.#env });
  }

  /** Through copy mode, because `hardcopy` keeps neither wide characters nor wraps. */
  get lines() {
    if (this.rows.every((row) => row === '')) return [];
    const path = join(this.#folder, 'copy');
    this.#screen('-X', 'eval', 'copy', 'stuff "g0 G$ "', `writebuf ${path}`);
    // A command returns at once. A query returns when all before it is done.
    this.#screen('-Q', 'echo', '');
    return linesOf(readIfThere(path).replace(/^\n+/, ''));
  }

  get reserved() {
    return reservedBy(readIfThere(join(this.#folder, 'received')), this.pty.rows);
  }
}
