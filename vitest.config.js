import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: {
    alias: [
      {
        find: /^.*\/lazy-packages\.cjs$/,
        replacement: fileURLToPath(new URL('dist/lazy-packages.cjs', import.meta.url)),
      },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 60_000,
    unstubEnvs: true,
    restoreMocks: true,
  },
});
