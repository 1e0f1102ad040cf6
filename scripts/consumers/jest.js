import { installedApp, runCleanly, toolPath } from './projects.js';

function jest(file, { nodeFlags = [], environment = 'node' } = {}) {
  const config = JSON.stringify({
    testMatch: [`**/${file}`],
    testEnvironment: toolPath(`jest-environment-${environment}`),
  });
  const output = runCleanly(
    installedApp(),
    'node',
    ...nodeFlags,
    toolPath('jest/bin/jest.js'),
    '--no-cache',
    '--config',
    config,
  );
  if (/did not exit|failed to exit|after (the Jest environment|tests are done)/.test(output)) throw new Error(output);
}

export const JEST_CHECKS = {
  'jest-default': () => jest('jest-commonjs.cjs'),
  'jest-esm': () =>
    jest('jest-esm.js', { nodeFlags: ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'] }),
  'jest-jsdom': () => jest('jest-commonjs.cjs', { environment: 'jsdom' }),
};
