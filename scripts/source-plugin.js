import { dirname, resolve } from 'node:path';
import { build } from 'rolldown';
import { ansiEscapesAlone } from './ansi-escapes-plugin.js';

const SUFFIX = '?source';

/**
 * `import code from './thread.ts?source'` gives that file and its imports as the text of one script. A thread that is
 * started from text needs no file of its own, so it works from any bundle.
 */
export const sourceAsText = {
  name: 'source-as-text',
  enforce: 'pre',
  resolveId: (id, importer) => (id.endsWith(SUFFIX) ? resolve(dirname(importer), id) : null),
  async load(id) {
    if (!id.endsWith(SUFFIX)) return null;
    const { output } = await build({
      input: id.slice(0, -SUFFIX.length),
      platform: 'node',
      plugins: [ansiEscapesAlone],
      write: false,
      output: { format: 'iife', minify: true, comments: false },
    });
    return { code: `export default ${JSON.stringify(output[0].code)};`, moduleType: 'js' };
  },
};
