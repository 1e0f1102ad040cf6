// Runs the same small programs with footlights, cli-progress, ora and listr2, each with its default options, and
// prints what an emulated terminal shows. The README's comparison comes from it. `--screens` prints the screens too.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import xterm from '@xterm/headless';
import pty from 'node-pty';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

// Each defines show(work), which shows a row named "Job" while work(report) runs. report(n) says that n of 100 are done.
const LIBRARIES = {
  footlights: `import { step } from 'footlights';
    const show = (work) => step({ desc: 'Job', total: 100 }, (job) => work((n) => job.set(n)));`,
  'cli-progress': `import { MultiBar } from 'cli-progress';
    async function show(work) {
      const bars = new MultiBar({ format: 'Job {bar} {value}/{total}' });
      const bar = bars.create(100, 0);
      await work((n) => bar.update(n));
      bars.stop();
    }`,
  'cli-progress, SingleBar': `import { SingleBar } from 'cli-progress';
    async function show(work) {
      const bar = new SingleBar({ format: 'Job {bar} {value}/{total}' });
      bar.start(100, 0);
      await work((n) => bar.update(n));
      bar.stop();
    }`,
  ora: `import ora from 'ora';
    async function show(work) {
      const spinner = ora('Job').start();
      await work((n) => { spinner.text = 'Job ' + n + '/100'; });
      spinner.succeed();
    }`,
  listr2: `import { Listr } from 'listr2';
    const show = (work) =>
      new Listr([{ title: 'Job', task: (_, task) => work((n) => { task.title = 'Job ' + n + '/100'; }) }]).run();`,
};

const PRELUDE = `import { execSync, spawn } from 'node:child_process';
  import { once } from 'node:events';
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);`;

const argumentsFor = (library, work) => [
  '--input-type=module',
  '-e',
  `${PRELUDE}\n${LIBRARIES[library]}\nawait show(async (report) => { await sleep(500); ${work} });`,
];

/** Runs a program on a terminal. Resolves with the lines that it showed after each write. */
function watch(library, work) {
  const size = { cols: 80, rows: 24 };
  const terminal = new xterm.Terminal({ ...size, allowProposedApi: true });
  const env = { PATH: process.env.PATH, TERM: 'xterm-256color', LANG: 'C.UTF-8' };
  const child = pty.spawn(process.execPath, argumentsFor(library, work), { ...size, cwd: ROOT, env });
  const screens = [];
  child.onData((data) =>
    terminal.write(data, () => {
      const buffer = terminal.buffer.active;
      const lines = Array.from({ length: buffer.length }, (_, row) => buffer.getLine(row).translateToString(true));
      screens.push({ time: performance.now(), lines: lines.map((line) => line.trimEnd()).filter(Boolean) });
    }),
  );
  return new Promise((resolve) => child.onExit(() => terminal.write('', () => resolve(screens))));
}

const rowsOf = (lines) => lines.filter((line) => line.includes('Job'));

function judgeLines(screens) {
  const whole = (lines) => lines.filter((line) => /^line \d$/.test(line)).length;
  const last = screens.at(-1).lines;
  const shownAt = (count) => screens.find(({ lines }) => whole(lines) >= count)?.time;
  // The lines are printed over 1.2 s.
  const wereHeld = shownAt(5) - shownAt(1) < 300;
  return `${whole(last)} of 5 lines whole, ${wereHeld ? 'all at the end, ' : ''}${rowsOf(last).length - 1} stray rows`;
}

function judgeMotion(screens) {
  const changes = screens.filter(({ lines }, index) => String(lines) !== String(screens[index - 1]?.lines));
  const pauses = changes.slice(1).map(({ time }, index) => time - changes[index].time);
  return `stands still for at most ${Math.round(Math.max(...pauses))} ms`;
}

const CASES = {
  'console.log': [
    `for (let n = 1; n <= 5; n++) { console.log('line ' + n); report(n); await sleep(300); }`,
    judgeLines,
  ],
  'A child that inherits the terminal': [
    `const timer = setInterval(() => report(Date.now() % 100), 50);
    await once(spawn('sh', ['-c', 'for n in 1 2 3 4 5; do echo line $n; sleep 0.3; done'], { stdio: 'inherit' }), 'close');
    clearInterval(timer);`,
    judgeLines,
  ],
  'A synchronous loop of 2 s': ['for (let n = 1; n <= 100; n++) { block(20); report(n); }', judgeMotion],
  'execSync for 2 s': [`execSync('sleep 2'); report(100);`, judgeMotion],
};

for (const [name, [work, judge]] of Object.entries(CASES)) {
  console.log(name);
  for (const library of Object.keys(LIBRARIES)) {
    const screens = await watch(library, work);
    console.log(`  ${library}: ${judge(screens)}`);
    if (process.argv.includes('--screens')) for (const line of screens.at(-1).lines) console.log(`    | ${line}`);
  }
}

console.log('Into a pipe, for 12 s');
for (const library of Object.keys(LIBRARIES)) {
  const work = 'for (let n = 1; n <= 4; n++) { await sleep(3000); report(n * 25); }';
  const { stdout, stderr } = spawnSync(process.execPath, argumentsFor(library, work), { cwd: ROOT, encoding: 'utf8' });
  console.log(`  ${library}: ${JSON.stringify(stdout + stderr)}`);
}
