import { report, variant } from './support.js';

async function footlights(options) {
  const { Manager } = await import('footlights');
  const manager = new Manager(options);
  manager.counter(100).update();
  manager.stop();
}

const variants = {
  footlights,
  'no folder'() {
    process.env.TMPDIR = 'none';
    return footlights();
  },
  'no helper': () => footlights({ helperProcess: false }),
  async 'cli-progress'() {
    const { SingleBar, Presets } = (await import('cli-progress')).default;
    const bar = new SingleBar({}, Presets.shades_classic);
    bar.start(100, 0);
    bar.increment();
    bar.stop();
  },
  async step() {
    (await import('footlights')).step('Work', () => {});
  },
  async ora() {
    (await import('ora')).default('Work').start().succeed();
  },
  async listr2() {
    await new (await import('listr2')).Listr([{ title: 'Work', task() {} }]).run();
  },
  async progress() {
    const bar = new (await import('progress')).default(':bar :percent', { total: 100 });
    bar.tick();
    bar.terminate();
  },
};

const start = performance.now();
await variants[variant]();
report(performance.now() - start);
