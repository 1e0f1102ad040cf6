import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newApp, runCleanly, tool } from './projects.js';
import { playScenes } from './scenes.js';

/** Those in which something is loaded late, or by another thread or process. */
const SCENES = ['nested', 'hot', 'thread', 'fork', 'cli'];

export const INSTALLER_CHECKS = {
  async npm() {
    const app = newApp('npm');
    runCleanly(app, 'npm', 'install', '--no-audit', '--no-fund');
    await playScenes(app, { probe: 'node probe.js', cli: 'node_modules/.bin/footlights' }, SCENES);
  },
  async pnpm() {
    const app = newApp('pnpm');
    runCleanly(app, tool('pnpm'), 'install', '--offline', '--no-frozen-lockfile', '--store-dir', join(app, 'store'));
    await playScenes(app, { probe: 'node probe.js', cli: 'node_modules/.bin/footlights' }, SCENES);
  },
  async 'yarn-pnp'() {
    const app = newApp('yarn');
    const settings = {
      nodeLinker: 'pnp',
      globalFolder: join(app, 'store'),
      enableImmutableInstalls: false,
      enableNetwork: false,
      enableTelemetry: false,
      // Yarn warns that its own ESM loader is experimental.
      logFilters: [{ pattern: 'ESM support for PnP*', level: 'discard' }],
    };
    writeFileSync(join(app, '.yarnrc.yml'), JSON.stringify(settings));
    runCleanly(app, tool('yarn'), 'install');
    await playScenes(app, { probe: `${tool('yarn')} node probe.js`, cli: `${tool('yarn')} footlights` }, SCENES);
  },
};
