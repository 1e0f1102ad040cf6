// Runs the packed package on other runtimes, and bundled, on a pty. The runtimes come from npm.
// Usage: npm run check:runtimes [-- name...]
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import xterm from '@xterm/headless';
import { buildSync } from 'esbuild';
import { spawn } from 'node-pty';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const TIMEOUT_MS = 30_000;
const scratch = mkdtempSync(join(tmpdir(), 'footlights-runtimes-'));
const app = join(scratch, 'app');
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const npm = (cwd, ...args) => execFileSync('npm', [...args, '--silent'], { cwd, encoding: 'utf8' });

function install(folder, specifier) {
  mkdirSync(folder);
  writeFileSync(
    join(folder, 'package.json'),
    '{ "type": "module", "allowScripts": { "node": true, "bun": true, "deno": true } }',
  );
  npm(folder, 'install', '--no-audit', '--no-fund', specifier);
}

function fromNpm(name, version, flags = '') {
  return () => {
    const folder = join(scratch, `${name}-${version}`);
    install(folder, `${name}@${version}`);
    const path = join(folder, 'node_modules/.bin', name);
    const [label] = execFileSync(path, ['--version'], { encoding: 'utf8' }).split('\n');
    return { label, command: `${path} ${flags}`, cwd: app, program: 'probe.js', hasCli: true };
  };
}

function bundled(format, program) {
  return () => {
    // Nothing is installed beside the bundle, so it has to hold all it needs.
    const cwd = join(scratch, format);
    buildSync({
      entryPoints: [join(app, 'probe.js')],
      bundle: true,
      platform: 'node',
      format,
      outfile: join(cwd, program),
    });
    return { label: process.version, command: process.execPath, cwd, program };
  };
}

const TARGETS = {
  'node-20': fromNpm('node', '20.19.0'),
  'node-22': fromNpm('node', '22'),
  'node-24': fromNpm('node', '24'),
  'node-latest': fromNpm('node', 'latest'),
  bun: fromNpm('bun', 'latest'),
  deno: fromNpm('deno', 'latest', 'run -A'),
  'esbuild-esm': bundled('esm', 'bundle.mjs'),
  'esbuild-cjs': bundled('cjs', 'bundle.cjs'),
};

/** Each step waits for its pattern on the screen, and then may act. The screen must end as `ends` says. */
const SCENES = {
  nested: { steps: [[/outer.*\n {2}漢字 .*[1-9]/]], ends: /^log 0\nlog 1\nlog 2\nouter: 100%.* 3\/3 .*\nstatus 0$/ },
  hot: { steps: [[/slow [1-4]$/], [/slow (9|1\d)$/]], ends: /^slow 15\nstatus 0$/ },
  thread: { steps: [[/worker 777\/1000/]], ends: /^from the worker\nshared 5\/5\nworker 777\/1000 stopped\nstatus 0$/ },
  fork: { steps: [], ends: /^from the child\nchild 3\/3\nstatus 0$/ },
  resize: { steps: [[/80 wide/, (pty, screen) => resize(pty, screen, 90)], [/90 wide/]], ends: /^90 wide\nstatus 0$/ },
  interrupt: { steps: [[/armed/, (pty) => pty.write('\x03')]], ends: /armed\n.*status 130$/ },
  busy: { steps: [[/busy [1-9]/, (pty) => pty.write('\x03')]], ends: /^\W*C?\s*status 130$/ },
  kill: { steps: [], ends: /^(.*Killed.*\n)?status 137$/ },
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

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TARGETS);
const unknown = names.find((name) => !Object.hasOwn(TARGETS, name));
if (unknown) throw new Error(`There is no target "${unknown}". There are ${Object.keys(TARGETS).join(', ')}.`);

install(app, join(scratch, npm(ROOT, 'pack', '--pack-destination', scratch).trim().split('\n').at(-1)));
cpSync(join(ROOT, 'scripts/runtime-probe.js'), join(app, 'probe.js'));

for (const name of names) {
  const { label, command, cwd, program, hasCli } = TARGETS[name]();
  const results = [];
  for (const [scene, script] of Object.entries(SCENES)) {
    if (scene === 'cli' && !hasCli) continue;
    const line =
      scene === 'cli'
        ? `seq 100000 | ${command} node_modules/footlights/dist/cli.js | wc -l`
        : `${command} ${program} ${scene}`;
    const failure = await play(line, cwd, script);
    results.push(`${scene} ${failure ? 'FAILED' : 'ok'}`);
    if (failure === undefined) continue;
    console.error(`${name}, ${scene}: ${failure}`);
    process.exitCode = 1;
  }
  console.log(`${name} (${label}): ${results.join(', ')}`);
}
