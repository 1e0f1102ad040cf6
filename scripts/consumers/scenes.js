// Plays programs/probe.js on a pty, and looks at an emulated screen.
import xterm from '@xterm/headless';
import { spawn } from 'node-pty';
import { scratch } from './projects.js';

const TIMEOUT_MS = 30_000;

// The helper process writes the row that a signal leaves, so it can come before or after the shell's own words.
/** Each step waits for its pattern on the screen, and then may act. The screen must end as `ends` says. */
export const SCENES = {
  nested: { steps: [[/outer.*\n {2}漢字 .*[1-9]/]], ends: /^log 0\nlog 1\nlog 2\nouter: 100%.* 3\/3 .*\nstatus 0$/ },
  hot: { steps: [[/slow [1-4]$/], [/slow (9|1\d)$/]], ends: /^slow 15\nstatus 0$/ },
  blocked: { steps: [[/漢字 00:0[12]/]], ends: /^status 0$/ },
  thread: { steps: [[/worker 777\/1000/]], ends: /^from the worker\nshared 5\/5\nworker 777\/1000 stopped\nstatus 0$/ },
  fork: { steps: [], ends: /^from the child\nchild 3\/3\nstatus 0$/ },
  chat: { steps: [], ends: /^✓ 漢字 .* 3\/3 .*\nstatus 0$/ },
  resize: { steps: [[/80 wide/, (pty, screen) => resize(pty, screen, 90)], [/90 wide/]], ends: /^90 wide\nstatus 0$/ },
  interrupt: { steps: [[/armed/, (pty) => pty.write('\x03')]], ends: /armed\n.*status 130$/ },
  busy: {
    steps: [[/busy [1-9]/, (pty) => pty.write('\x03')]],
    ends: /^(?=[\s\S]*status 130)(?:\^C|busy \d+ stopped|status 130|\s)*$/,
  },
  kill: { steps: [], ends: /^(?=[\s\S]*status 137)(?:Killed|killed 0\/2 stopped|status 137|\s)*$/ },
  cli: { steps: [], ends: /^100000\n100000it .*\nstatus 0$|^100000it .*\n100000\nstatus 0$/ },
};

function resize(pty, screen, columns) {
  screen.resize(columns, 20);
  pty.resize(columns, 20);
}

function play(command, cwd, { steps, ends }) {
  const screen = new xterm.Terminal({ cols: 80, rows: 20, allowProposedApi: true });
  const env = { PATH: process.env.PATH, HOME: scratch, LANG: 'C.UTF-8' };
  const pty = spawn('sh', ['-c', `trap : INT; ${command}; echo status $?; read wait`], {
    name: 'xterm',
    cols: 80,
    rows: 20,
    cwd,
    env,
  });
  const text = () => {
    const buffer = screen.buffer.active;
    const lines = Array.from({ length: buffer.length }, (_, row) =>
      buffer.getLine(row).translateToString(true).trimEnd(),
    );
    return lines.join('\n').trim();
  };
  const waiting = [...steps];
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(`the screen shows:\n${text()}`), TIMEOUT_MS);
    pty.onData((data) =>
      screen.write(data, () => {
        if (waiting[0]?.[0].test(text())) waiting.shift()[1]?.(pty, screen);
        if (waiting.length > 0 || !ends.test(text()) || screen._core.buffer.scrollBottom !== 19) return;
        clearTimeout(timer);
        resolve(undefined);
      }),
    );
  }).finally(() => pty.kill());
}

/** `probe` is the shell command that starts the probe, and `cli` the one that starts the pipe command. */
export async function playScenes(cwd, { probe, cli }, names) {
  const failures = [];
  for (const name of names) {
    const command = name === 'cli' ? `seq 100000 | ${cli} | wc -l` : `${probe} ${name}`;
    const failure = await play(command, cwd, SCENES[name]);
    if (failure) failures.push(`In the scene "${name}", ${failure}`);
  }
  if (failures.length > 0) throw new Error(failures.join('\n'));
}
