// One tree across processes. It runs three copies of itself, which know nothing of their parent.
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { range, run, step } from 'footlights';

const PACKAGES = { core: 20, ui: 30, cli: 10 };
const [name] = process.argv.slice(2);

if (name) {
  await step('Compile', async () => {
    for (const file of range(PACKAGES[name], { desc: 'Files' })) {
      await sleep(40);
      console.log(`${name}/src/${file}.js`);
    }
  });
  await step('Test', () => sleep(300));
} else {
  const build = (desc) => run(process.execPath, [fileURLToPath(import.meta.url), desc], { desc, lines: 1 });
  await step('Build', () => Promise.all(Object.keys(PACKAGES).map(build)));
}
