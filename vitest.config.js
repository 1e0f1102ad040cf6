import { defineConfig } from 'vitest/config';
import { sourceAsText } from './scripts/source-plugin.js';

export default defineConfig({
  plugins: [sourceAsText],
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/windows/**', 'test/integration/**'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 60_000,
    unstubEnvs: true,
    restoreMocks: true,
  },
});
