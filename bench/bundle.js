// What a small program weighs once a bundler has taken in its library.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export const PROGRAMS = {
  footlights: "import { track } from 'footlights'; for (const item of track([1, 2, 3])) console.log(item);",
  ora: "import ora from 'ora'; ora('Work').start().succeed();",
  listr2: "import { Listr } from 'listr2'; await new Listr([{ title: 'Work', task() {} }]).run();",
};

/** In kB, minified. Packages are found from `folder`. */
export async function bundleSize(contents, folder = fileURLToPath(new URL('.', import.meta.url))) {
  const options = { bundle: true, minify: true, platform: 'node', format: 'esm', write: false };
  const { outputFiles } = await build({ ...options, stdin: { contents, resolveDir: folder } });
  return outputFiles[0].contents.length / 1000;
}
