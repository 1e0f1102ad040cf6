// Tasks that run side by side, each with a row.
import { setTimeout as sleep } from 'node:timers/promises';
import { Manager } from 'footlights';

const manager = new Manager();

async function build(name, steps) {
  const counter = manager.counter(steps, name);
  for (let step = 0; step < steps; step++) {
    await sleep(15);
    counter.update();
  }
  counter.close();
  console.log(`${name} is ready`);
}

await Promise.all([build('api', 60), build('dashboard', 100), build('docs', 30)]);
