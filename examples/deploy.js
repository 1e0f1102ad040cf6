// A list of steps: some to come, one skipped, a bar, a child's output and a failure. Pass --succeed for a good ending.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { getManager, step, track } from 'footlights';

const CHECKS = `
  for (const page of ['/', '/blog', '/shop', '/cart']) {
    await new Promise((resolve) => setTimeout(resolve, 300));
    if (page === '/cart' && ${!process.argv.includes('--succeed')}) {
      console.error('GET /cart 502 Bad Gateway');
      process.exitCode = 1;
    } else console.log('GET ' + page + ' 200');
  }`;

const [install, build, check, notify] = ['Install', 'Build', 'Check', 'Notify'].map((desc) =>
  getManager().counter({ desc, pending: true }),
);

try {
  await step(install, () => install.skip('the lock file has not changed'));

  await step(build, async () => {
    await step('Compile', () => sleep(500));
    const files = Array.from({ length: 40 }, (_, index) => `page-${index}.html`);
    for (const _file of track(files, { desc: 'Upload', unit: 'files' })) await sleep(25);
    build.succeed(`${files.length} files`);
  });

  await step(check, async () => {
    const child = spawn(process.execPath, ['--input-type=module', '--eval', CHECKS]);
    check.tail(child.stdout);
    check.tail(child.stderr);
    const [code] = await once(child, 'close');
    if (code !== 0) throw new Error('a page does not answer');
  });

  await step(notify, () => sleep(300));
} catch {
  // The failed row has said why.
  process.exitCode = 1;
}
