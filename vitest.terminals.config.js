// The screen tests on every emulator that has an adapter. `TEST_TERMINALS=kitty,vte` picks some.
import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

const terminals = process.env.TEST_TERMINALS ?? 'xterm,tmux,ghostty,screen,vte,kitty';

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: ['test/{terminal,host}/*.test.ts', 'test/cli/terminal.test.ts'],
    // Tests that run on each emulator name it in their titles. `npm test` has run the others.
    testNamePattern: new RegExp(`\\b(in|of) (${terminals.replaceAll(',', '|')})\\b`),
    // The emulators are other programs, read through their own remote controls, which now and then answer late.
    retry: 1,
    globalSetup: ['test/support/terminals/x-server.ts'],
    env: { TEST_TERMINALS: terminals },
  },
});
