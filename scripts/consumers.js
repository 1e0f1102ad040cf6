// Uses the packed package with the tools that programs are built and tested with. The tools come from npm, at the
// versions in consumers/tools/package.json, and Chromium from the PATH.
// Usage: npm run check:consumers [-- name...]. A name also stands for all that begin with it.
import { BROWSER_CHECKS } from './consumers/browser.js';
import { BUNDLER_CHECKS } from './consumers/bundlers.js';
import { INSTALLER_CHECKS } from './consumers/installers.js';
import { JEST_CHECKS } from './consumers/jest.js';
import { runChecks } from './consumers/run-checks.js';
import { TYPESCRIPT_CHECKS } from './consumers/typescript.js';

await runChecks({ ...INSTALLER_CHECKS, ...JEST_CHECKS, ...TYPESCRIPT_CHECKS, ...BUNDLER_CHECKS, ...BROWSER_CHECKS });
