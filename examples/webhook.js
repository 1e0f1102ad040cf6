// Posts progress to a webhook twice a second, with no bar.
// Usage: node examples/webhook.js <url>
import { setTimeout as sleep } from 'node:timers/promises';
import { configure, getManager, range } from 'footlights';

const url = process.argv[2];
if (url === undefined) {
  console.error('Usage: node examples/webhook.js <url>');
  process.exit(2);
}

// One request at a time keeps the posts in order. While one is under way, only the newest waits.
let waiting;
let isPosting = false;
async function post(counters) {
  waiting = counters.map(({ desc, count, total, state }) => ({ desc, count, total, state }));
  if (isPosting) return;
  isPosting = true;
  while (waiting) {
    const request = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(waiting) };
    waiting = undefined;
    await fetch(url, request).then(
      (response) => response.body?.cancel(),
      (error) => console.error(`could not post: ${error.message}`),
    );
  }
  isPosting = false;
}

configure({ mode: 'off' });
getManager().subscribe(post, { intervalMs: 500 });
for (const _ of range(50, { desc: 'Backup' })) await sleep(25);
