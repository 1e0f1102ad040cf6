/**
 * What programs can import: `src/NAME.ts` is `footlights/NAME`, and `index` is `footlights`. Each is built as ESM and
 * CommonJS, for Node and for browsers, and the build writes its part of package.json.
 */
export const LIBRARY_ENTRIES = ['index', 'worker', 'writer', 'html', 'server', 'chat'];

/** Files in `dist` that Node runs, each with its source. A thread starts sooner from CommonJS. */
export const PROGRAMS = { 'cli.js': 'cli/main', 'copy-thread.cjs': 'cli/copy/thread' };

export const FORMATS = { esm: 'js', cjs: 'cjs' };
export const PLATFORMS = { node: 'dist', browser: 'dist/browser' };

export const bundlePath = (name, platform, format) => `${PLATFORMS[platform]}/${name}.${FORMATS[format]}`;
export const typesPath = (name, format) => (format === 'esm' ? `dist/${name}.d.ts` : `dist/types/${name}.d.ts`);
