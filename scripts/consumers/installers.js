import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gitUrl, newApp, run, runCleanly, toolPath } from './projects.js';
import { playScenes } from './scenes.js';

/** Those in which something is loaded late, or by another thread or process. */
const SCENES = ['nested', 'hot', 'thread', 'fork', 'cli'];

// Both Yarns would be `.bin/yarn`.
const yarn = () => toolPath('@yarnpkg/cli-dist/bin/yarn.js');
const yarn1 = () => toolPath('yarn-1/bin/yarn.js');
const pnpm = (app) => [toolPath('.bin/pnpm'), 'install', '--no-frozen-lockfile', '--store-dir', join(app, 'store')];

const playInstalled = (app) => playScenes(app, { probe: 'node probe.js', cli: 'node_modules/.bin/footlights' }, SCENES);

async function playWithYarn(app, extraSettings) {
  const settings = {
    nodeLinker: 'pnp',
    globalFolder: join(app, 'store'),
    enableImmutableInstalls: false,
    enableTelemetry: false,
    // Yarn warns that its own ESM loader is experimental.
    logFilters: [{ pattern: 'ESM support for PnP*', level: 'discard' }],
    ...extraSettings,
  };
  writeFileSync(join(app, '.yarnrc.yml'), JSON.stringify(settings));
  runCleanly(app, 'node', yarn(), 'install');
  await playScenes(app, { probe: `node ${yarn()} node probe.js`, cli: `node ${yarn()} footlights` }, SCENES);
}

// An install from git builds the package, which takes its development tools. `npm test` has npm's.
export const INSTALLER_CHECKS = {
  async npm() {
    const app = newApp('npm');
    runCleanly(app, 'npm', 'install', '--no-audit', '--no-fund');
    await playInstalled(app);
  },
  async pnpm() {
    const app = newApp('pnpm');
    runCleanly(app, ...pnpm(app), '--offline');
    await playInstalled(app);
  },
  'yarn-pnp': () => playWithYarn(newApp('yarn'), { enableNetwork: false }),
  async 'git-pnpm'() {
    const app = newApp('git-pnpm', gitUrl(), { pnpm: { onlyBuiltDependencies: [`footlights@${gitUrl()}`] } });
    run(app, ...pnpm(app));
    await playInstalled(app);
  },
  async 'git-yarn-1'() {
    const app = newApp('git-yarn-1', gitUrl());
    const registry = run(app, 'npm', 'config', 'get', 'registry').split('\n')[0];
    run(app, 'env', `YARN_REGISTRY=${registry}`, `YARN_CACHE_FOLDER=${join(app, 'store')}`, 'node', yarn1(), 'install');
    await playInstalled(app);
  },
  async 'git-yarn-pnp'() {
    // Yarn takes no URL without a host, and git ignores that of a file.
    const app = newApp('git-yarn', gitUrl().replace('file://', 'file://127.0.0.1'));
    await playWithYarn(app, { approvedGitRepositories: ['**/footlights.git'] });
  },
};
