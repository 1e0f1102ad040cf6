// The smallest use: a bar for a loop, with console.log scrolling above it.
import { setTimeout as sleep } from 'node:timers/promises';
import { track } from 'footlights';

for (const page of track(['home', 'about', 'blog', 'shop', 'help'], { desc: 'Pages' })) {
  await sleep(300);
  console.log(`built ${page}`);
}
