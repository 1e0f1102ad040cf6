// Each entry is one file, since Node takes longer to find and link modules than to run them.
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { ansiEscapesAlone } from '../ansi-escapes-plugin.js';
import { sourceAsText } from '../source-plugin.js';
import { bundlePath } from './entries.js';
import { asBrowser, asciiOnly, lateUnicodePatterns, unindented } from './plugins.js';

const BROWSER_PROCESS = fileURLToPath(new URL('../../src/support/browser-process.ts', import.meta.url));
const BROWSER_OPTIONS = {
  transform: { inject: { process: [BROWSER_PROCESS, 'browserProcess'] } },
  // A file that nothing is used from is left out whole, with whatever it would set up for Node.
  treeshake: { moduleSideEffects: false },
};

/** V8 reads less at start-up. Functions keep their names and statements their lines, for stack traces. */
const SHORT_NAMES = {
  compress: false,
  mangle: { toplevel: true, keepNames: { function: true, class: true } },
  codegen: { removeWhitespace: false },
};

/** Returns the paths of the modules that went in. */
async function bundle(source, file, platform, format) {
  const { output } = await build({
    input: `src/${source}.ts`,
    platform,
    plugins: [
      platform === 'browser' && asBrowser,
      sourceAsText,
      ansiEscapesAlone,
      lateUnicodePatterns,
      asciiOnly,
      unindented,
    ],
    experimental: { attachDebugInfo: 'none' },
    // Packages that are built in run on first use, so V8 must not be told to compile them at once.
    optimization: { pifeForModuleWrappers: false },
    checks: { pluginTimings: false },
    ...(platform === 'browser' && BROWSER_OPTIONS),
    output: {
      file,
      format,
      minify: SHORT_NAMES,
      comments: false,
      polyfillRequire: false,
      strict: format === 'cjs',
      esModule: true,
    },
  });
  return output[0].moduleIds;
}

export const bundleLibrary = (name, platform, format) =>
  bundle(name, bundlePath(name, platform, format), platform, format);

export const bundleProgram = (file, source) =>
  bundle(source, `dist/${file}`, 'node', file.endsWith('.cjs') ? 'cjs' : 'esm');
