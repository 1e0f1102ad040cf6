// A loop inside another is shown under it, and leaves when it ends.
import { setTimeout as sleep } from 'node:timers/promises';
import { range } from 'footlights';

for (const epoch of range(1, 4, { desc: 'Epochs' })) {
  const batches = range(1, 41, { desc: 'Batches' });
  for (const batch of batches) {
    await sleep(10);
    batches.counter.postfix = { loss: 1 / (epoch * batch) };
  }
  console.log(`epoch ${epoch} done`);
}
