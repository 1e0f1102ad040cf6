import { expect, test } from 'vitest';
import { project, run } from '../support/programs.js';

const IMPORTS = `
  import { createRequire } from 'node:module';
  import { configure, getManager, step, track } from 'footlights';
  const other = createRequire(import.meta.url)('footlights');
  const loop = (desc) => [...other.track([1], { desc })];
  configure({ defaults: { format: '{desc}' } });`;
const output = (program, env = '') => run(`${env} node main.mjs`, project(IMPORTS + program));

test('the ESM and CommonJS builds share the options, the manager and the context', async () => {
  const { stdout, stderr } = await output(`
    loop('heard');
    step('outer', (own) => {
      console.log(other.step !== step, other.getManager() === getManager(), other.currentCounter() === own);
      for (const _ of other.range(1, { desc: 'a', leave: true })) [...track([1], { desc: 'b', leave: true })];
    });
    other.getManager().stop();
    loop('again');
    configure({ mode: 'off' });
    loop('silenced');`);
  expect([stdout, stderr]).toEqual(['true true true\n', 'heard\nouter\n    b\n  a\nouter\nagain\n']);
});

test('the environment overrides it', async () => {
  expect((await output(`configure({ mode: 'off' }); loop('a');`, 'FOOTLIGHTS_MODE=plain')).stderr).toBe('a\n');
});

test('a manager that is already held takes the options, and keeps its subscribers', async () => {
  const { stdout, stderr } = await output(`
    const manager = getManager();
    manager.subscribe((counters) => counters.some(({ state }) => state === 'done') && console.log('told'));
    configure({ stream: process.stdout });
    manager.counter(1, 'a').close();`);
  expect([stdout, stderr]).toEqual(['a\ntold\n', '']);
});

test('with counters open it applies what it can, and says what must wait', async () => {
  const { stdout, stderr } = await output(`
    process.removeAllListeners('warning').on('warning', ({ message }) => console.log(message));
    const open = getManager().counter(1, 'open');
    configure({ mode: 'off', refreshMs: 5, defaults: { format: '[{desc}]' } });
    loop('meanwhile');
    open.close();
    loop('later');`);
  expect(stdout).toBe('configure() cannot change "mode" until the counters that are open have closed.\n');
  expect(stderr).toBe('[meanwhile]\nopen\n');
});

test('a bad option is refused at the call, and changes nothing', async () => {
  const { stdout, stderr } = await output(`
    try { configure({ mode: 'off', defaults: { unt: 'x' } }); } catch (error) { console.log(error.message); }
    loop('a');`);
  expect([stdout, stderr]).toEqual([expect.stringContaining('unknown default counter option "unt"'), 'a\n']);
});
