// Node for Windows, under Wine. `WINDOWS_NODE` names a node.exe; without it, micromamba fetches conda-forge's.
import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

export default defineConfig({
  test: {
    ...base.test,
    include: ['test/windows/*.test.ts'],
    exclude: [],
    globalSetup: ['test/windows/wine-setup.ts'],
  },
});
