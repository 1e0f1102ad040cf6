// The screen tests on every emulator that has an adapter. `TEST_TERMINALS=kitty,vte` picks some.
import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['test/terminal/**/*.test.ts', 'test/cli/terminal.test.ts'],
    globalSetup: ['test/support/terminals/x-server.ts'],
    env: { TEST_TERMINALS: process.env.TEST_TERMINALS ?? 'xterm,tmux,ghostty,screen,vte,kitty' },
  },
});
