import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { sourceAsText } from './scripts/source-plugin.js';

export default defineConfig({
  plugins: [sourceAsText],
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/windows/**', 'test/integration/**'],
    setupFiles: ['test/support/setup.ts'],
    // Most tests wait on a program in a terminal, so even two cores have room for three.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    testTimeout: 60_000,
    unstubEnvs: true,
    restoreMocks: true,
  },
});
