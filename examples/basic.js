import { setTimeout as sleep } from 'node:timers/promises';
import { track } from 'footlights';

for (const page of track(['home', 'about', 'blog', 'shop', 'help'], { desc: 'Pages' })) {
  await sleep(300);
  console.log(`built ${page}`);
}
