import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { sourceAsText } from './scripts/source-plugin.js';

const terminals = process.env.TEST_TERMINALS ?? 'xterm,tmux,ghostty,screen,vte,kitty';

const projects = {
  main: { include: ['test/**/*.test.ts'], exclude: ['test/windows/**', 'test/integration/**'] },
  // The screen tests on every emulator that has an adapter. `TEST_TERMINALS=kitty,vte` picks some.
  terminals: {
    include: ['test/{terminal,host}/*.test.ts', 'test/cli/terminal.test.ts'],
    // Tests that run on each emulator name it in their titles. The main project runs the others.
    testNamePattern: new RegExp(`\\b(in|of) (${terminals.replaceAll(',', '|')})\\b`),
    // The emulators are other programs, read through their own remote controls, which now and then answer late.
    retry: 1,
    globalSetup: ['test/support/terminals/x-server.ts'],
    env: { TEST_TERMINALS: terminals },
  },
  // The tests that need Chromium, Deno's Jupyter kernel, or the heavy packages in test/integration.
  integration: { include: ['test/integration/*.test.ts'], testTimeout: 120_000 },
  // Node for Windows, under Wine. `WINDOWS_NODE` names a node.exe; without it, micromamba fetches conda-forge's.
  windows: { include: ['test/windows/*.test.ts'], globalSetup: ['test/windows/wine-setup.ts'] },
};

export default defineConfig({
  plugins: [sourceAsText],
  test: {
    projects: Object.entries(projects).map(([name, test]) => ({ extends: true, test: { name, ...test } })),
    // The others need tools that are not everywhere, so they run only when `--project` names them.
    project: 'main',
    setupFiles: ['test/support/setup.ts'],
    // Most tests wait on a program in a terminal, so even two cores have room for three.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    testTimeout: 60_000,
    unstubEnvs: true,
    restoreMocks: true,
  },
});
