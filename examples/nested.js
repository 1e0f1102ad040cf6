// A child counter is shown under its parent, and leaves when it closes.
import { setTimeout as sleep } from 'node:timers/promises';
import { Manager } from 'footlights';

const manager = new Manager();
const epochs = manager.counter({ total: 3, desc: 'Epochs' });
for (let epoch = 1; epoch <= 3; epoch++) {
  const batches = epochs.counter({ total: 40, desc: 'Batches' });
  for (let batch = 1; batch <= 40; batch++) {
    await sleep(10);
    batches.postfix = { loss: 1 / (epoch * batch) };
    batches.update();
  }
  batches.close();
  console.log(`epoch ${epoch} done`);
  epochs.update();
}
epochs.close();
