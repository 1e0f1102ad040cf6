// An ordinary program, which knows nothing of its parent.
import { setTimeout as sleep } from 'node:timers/promises';
import { range, step } from 'footlights';

await step('Compile (Node)', async () => {
  for (const _ of range(120, { desc: 'Modules' })) await sleep(28);
});
