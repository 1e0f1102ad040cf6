// Tasks that run side by side, each with a counter that it updates by hand.
import { setTimeout as sleep } from 'node:timers/promises';
import { getManager } from 'footlights';

async function build(name, modules) {
  const counter = getManager().counter(modules, name);
  while (counter.count < modules) {
    await sleep(15);
    counter.update();
  }
  counter.close();
  console.log(`${name} is ready`);
}

await Promise.all([build('api', 60), build('dashboard', 100), build('docs', 30)]);
