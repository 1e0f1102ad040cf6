import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { project, run } from '../support/programs.js';
import { inShell } from '../support/shell.js';
import { eventually } from '../support/wait.js';

const MAIN = `
import { fork } from 'node:child_process';
import { Manager } from 'footlights';
const manager = new Manager({ defaults: { format: '{desc} {n}/{total}' } });
`;
const CHILD = `import { connect } from 'footlights/worker'; const progress = connect();`;

test.each(['json', 'advanced'])(
  'a child reports beside its own messages, in few of ours, with %s serialization',
  async (serialization) => {
    const { stdout, stderr } = await run(
      'node main.mjs',
      project({
        main: `${MAIN}
        const child = fork('child.mjs', { serialization: '${serialization}' });
        manager.attach(child);
        let ours = 0;
        child.on('internalMessage', () => ours++).on('message', (message) => console.log('own', message));
        child.on('close', () => console.log('coalesced', ours < 1000));`,
        child: `${CHILD}
        const bar = progress.counter(1e6, 'child');
        for (let i = 0; i < 1e6; i++) bar.update();
        progress.log('logged'); process.send('hello'); bar.close();`,
      }),
    );
    expect([stdout, stderr]).toEqual(['logged\nown hello\ncoalesced true\n', 'child 1000000/1000000\n']);
  },
);

test('a child’s latest count arrives while its timers are fake', async () => {
  const { stdout } = await run(
    'node main.mjs',
    project({
      main: `${MAIN}
        const child = fork('child.mjs');
        manager.attach(child);
        manager.subscribe(([{ count, state }]) => { if (count === 3 && state === 'running') child.send('seen'); });`,
      child: `${CHILD}
        import { install } from '${pathToFileURL(createRequire(import.meta.url).resolve('@sinonjs/fake-timers'))}';
        const bar = progress.counter(9);
        const clock = install({ toFake: ['setTimeout', 'clearTimeout'] });
        for (let i = 0; i < 3; i++) bar.update();
        process.once('message', () => { console.log('fake timers:', clock.countTimers()); process.exit(); });`,
    }),
  );
  expect(stdout).toBe('fake timers: 0\n');
});

test('a killed child is left as a crashed worker is', async () => {
  const shell = await inShell({
    main: `${MAIN}
      const child = fork('child.mjs');
      manager.attach(child, { parent: manager.counter(1, 'main') });
      await gate('kill'); child.kill('SIGKILL'); await gate('end');`,
    child: `${CHILD} const bar = progress.counter({ total: 9, desc: 'ch', leave: true }); bar.update(); bar.update(3); await gate('end');`,
  });
  await eventually(() => expect(shell.rows.slice(-2)).toEqual(['main 0/1', '  ch 4/9']));
  shell.open('kill');
  await shell.sees('  ch 4/9 stopped');
  shell.open('end');
  expect(await shell.status()).toBe(0);
});

test('a cluster worker reports too, and its last count arrives though it exits at once', async () => {
  const { stderr } = await run(
    'node main.mjs',
    project(`
      import cluster from 'node:cluster';
      import { connect } from 'footlights/worker';
      ${MAIN}
      if (cluster.isPrimary) manager.attach(cluster.fork());
      else { const bar = connect().counter(9, 'w'); bar.update(); bar.update(6); process.exit(); }`),
  );
  expect(stderr).toBe('w 7/9 stopped\n');
});

test('attach refuses a child that has no channel', async () => {
  const { stderr } = await run(
    'node main.mjs',
    project(`${MAIN} import { spawn } from 'node:child_process'; manager.attach(spawn('true'));`),
  );
  expect(stderr).toContain('the child must be a process from fork()');
});
