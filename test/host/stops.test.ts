import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { stateOf } from '../support/processes.js';
import { project, run } from '../support/programs.js';
import { eventually } from '../support/wait.js';

const STOP_MS = 1500;
/** The part of a counter's elapsed time that its average rate leaves out. */
const LEFT_OUT = 'const leftOut = (s) => s.elapsedMs - (1000 * s.count) / s.averageRate;';

test("time spent stopped is not work, on plain lines and for a worker's counter, and the program hears the signal", async () => {
  const folder = project({
    main: `
      import { Worker } from 'node:worker_threads';
      import { Manager } from 'footlights';
      ${LEFT_OUT}
      const manager = new Manager({ mode: 'plain' });
      const own = manager.counter(1e6);
      const port = manager.createPort();
      const worker = new Worker('./worker.mjs', { workerData: port, transferList: [port] });
      let seen = [];
      manager.subscribe((snapshots) => { seen = snapshots; }, { intervalMs: 20 });
      let signals = 0;
      process.on('SIGCONT', () => signals++);
      const workUntil = async (isDone) => { while (!isDone()) { await sleep(10); own.update(); } };
      await workUntil(() => seen[1]?.count > 10);
      console.log('working');
      await workUntil(() => signals > 0);
      const { count } = seen[1];
      await workUntil(() => seen[1].count > count + 10);
      console.log(JSON.stringify({ signals, leftOut: seen.map(leftOut) }));
      await worker.terminate();`,
    worker: `
      import { workerData } from 'node:worker_threads';
      import { connect } from 'footlights/worker';
      for (const counter = connect(workerData).counter(1e6); ; counter.update()) block(10);`,
  });
  const child = spawn(process.execPath, ['main.mjs'], { cwd: folder.path, stdio: ['ignore', 'pipe', 'ignore'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  let stdout = '';
  child.stdout.on('data', (chunk) => {
    stdout += chunk;
  });
  await eventually(() => expect(stdout).toContain('working'));
  child.kill('SIGSTOP');
  await eventually(() => expect(stateOf(String(child.pid))).toMatch(/^T/));
  // This wait is what is measured.
  await new Promise((resolve) => setTimeout(resolve, STOP_MS));
  child.kill('SIGCONT');
  expect(await once(child, 'close')).toEqual([0, null]);
  const { signals, leftOut } = JSON.parse(stdout.split('\n')[1]);
  expect([signals, leftOut.length]).toEqual([1, 2]);
  for (const ms of leftOut) expect(ms).toBeGreaterThan(0.8 * STOP_MS);
});

test('a blocked event loop is no stop, and the listener goes with the last counter', async () => {
  const { stdout } = await run(
    'node main.mjs',
    project(`
      import { Manager } from 'footlights';
      ${LEFT_OUT}
      const counter = new Manager({ mode: 'plain' }).counter(10);
      while (process.listenerCount('SIGCONT') === 0) await sleep(10);
      block(1300);
      counter.update();
      await sleep(50);
      counter.close();
      console.log(Math.abs(leftOut(counter.snapshot())) < 1, process.listenerCount('SIGCONT'));`),
  );
  expect(stdout).toBe('true 0\n');
});
