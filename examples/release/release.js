// The README's picture: one tree for this script, make, Node, Python and sh. The work is pretended, and the end fails.
import { setTimeout as sleep } from 'node:timers/promises';
import { run, step, track } from 'footlights';

const cwd = new URL('.', import.meta.url);
const TABLES = 'users orders invoices products reviews carts coupons refunds stock carriers taxes regions'.split(' ');

async function backUp() {
  for (const table of track(TABLES, { desc: 'Back up', unit: 'tables', leave: true })) {
    await sleep(330);
    console.log(`saved backup/${table}.sql`);
  }
}

try {
  await step('Release', async () => {
    await Promise.all([backUp(), run('make', ['-sj2'], { cwd })]);
    await run('sh', ['smoke-test.sh'], { cwd });
  });
} catch {
  // The failed row has said why.
  process.exitCode = 1;
}
