// Runs the packed package on other runtimes, on a pty. The runtimes come from npm.
// Usage: npm run check:runtimes [-- name...]
import { join } from 'node:path';
import { installedApp, newProject, npmInstall, run } from './consumers/projects.js';
import { runChecks } from './consumers/run-checks.js';
import { playScenes, SCENES } from './consumers/scenes.js';

const on =
  (name, version, flags = '') =>
  async () => {
    const folder = newProject(`${name}-${version}`, { allowScripts: { [name]: true } });
    npmInstall(folder, `${name}@${version}`);
    const path = join(folder, 'node_modules/.bin', name);
    const start = `${path} ${flags}`;
    // Only on Node does a thread draw for a blocked program.
    const scenes = Object.keys(SCENES).filter((scene) => name === 'node' || scene !== 'blocked');
    const commands = { probe: `${start} probe.js`, cli: `${start} node_modules/footlights/dist/cli.js` };
    await playScenes(installedApp(), commands, scenes);
    return run(folder, path, '--version').split('\n')[0];
  };

await runChecks({
  'node-20': on('node', '20.19.0'),
  'node-22': on('node', '22'),
  'node-24': on('node', '24'),
  'node-latest': on('node', 'latest'),
  bun: on('bun', 'latest'),
  deno: on('deno', 'latest', 'run -A'),
});
