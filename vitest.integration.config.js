// The tests that need Chromium, Deno's Jupyter kernel, or the heavy packages in test/integration.
import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

export default defineConfig({
  ...base,
  test: { ...base.test, include: ['test/integration/*.test.ts'], exclude: [], testTimeout: 120_000 },
});
