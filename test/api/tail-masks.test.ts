import { expect, test } from 'vitest';
import { project, run } from '../support/programs.js';

const SECRET = `é${'s3cret\t'.repeat(40_000)}%0A\x1b[1m!`;

const PROGRAMS = {
  work: `
    import { PassThrough } from 'node:stream';
    export async function work(source) {
      const turn = () => new Promise(setImmediate);
      const stream = new PassThrough();
      await source.step('Deploy', async (deploy) => {
        deploy.tail(stream);
        const bytes = Buffer.from('first\\n ::add-mask::' + ${JSON.stringify(SECRET)} + '\\r\\nsay ::add-mask::s3cret\\nlast\\n::add-mask::la');
        for (let at = 0; at < bytes.length; ) stream.write(bytes.subarray(at, (at += at < 30 ? 1 : 9999)));
        await turn();
        deploy.fail();
      });
      stream.end('te s3cret\\nx ##[add-mask]old s3cret');
      await turn();
    }`,
  main: `import { getManager } from 'footlights'; import { work } from './work.mjs'; process.stderr.write('open line'); await work(getManager());`,
  host: `
    import { Worker } from 'node:worker_threads';
    import { getManager } from 'footlights';
    const port = getManager().createPort();
    process.stderr.write('open line');
    new Worker('./worker.mjs', { workerData: port, transferList: [port] });`,
  worker: `
    import { workerData } from 'node:worker_threads';
    import { connect } from 'footlights/worker';
    import { work } from './work.mjs';
    await work(connect(workerData));`,
};

test.each([
  ['main', 'plain'],
  ['main', 'off'],
  ['host', 'plain'],
  ['host', 'off'],
])('under GitHub Actions, masks are passed on whole and before the lines: %s, %s', async (name, mode) => {
  const { stdout, stderr } = await run(
    `GITHUB_ACTIONS=true FOOTLIGHTS_MODE=${mode} node ${name}.mjs`,
    project(PROGRAMS),
  );
  const masks = [`::add-mask::${SECRET}`, '::add-mask::late s3cret', '##[add-mask]old s3cret'];
  const lines = stderr.split('\n');
  expect([stdout, lines.filter((line) => line.includes('s3cret'))]).toEqual(['', masks]);
  expect(lines.slice(lines.indexOf(masks[0])).some((line) => line.endsWith('│ last'))).toBe(mode === 'plain');
});

test('elsewhere they are dropped', async () => {
  const { stdout, stderr } = await run('node main.mjs', project(PROGRAMS));
  expect(stderr).toMatch(/│ first\n.*│ say .*\n.*│ last\n$/);
  expect(stdout + stderr).not.toContain('s3cret');
});

test('a worker passes one on while the main thread is blocked', async () => {
  const where = project({ ...PROGRAMS, host: `${PROGRAMS.host} gateSync('seen');` });
  const command = `GITHUB_ACTIONS=true node host.mjs 2> log & until grep -q 'old s3cret' log; do sleep 0.05; done; touch gate-seen; wait $!`;
  expect((await run(command, where)).code).toBe(0);
});
