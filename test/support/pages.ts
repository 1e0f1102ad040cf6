import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './programs.js';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : [])),
];

export const read = (path) => readFileSync(join(ROOT, path), 'utf8');

/** A page's `js` and `ts` blocks. One whose first line is a comment such as `// main.mjs` has that as its `file`. */
export const snippetsOf = (page) =>
  Array.from(read(page).matchAll(/^```([jt]s)\n([\s\S]*?)^```/gm), ([, language, code]) => ({
    language,
    code,
    file: /^\/\/ ([\w.-]+\.mjs)\n/.exec(code)?.[1],
  }));

/** The first block of a page in this language that holds `text`. */
export const blockOf = (page, language, text = '') =>
  Array.from(
    read(page).matchAll(new RegExp(`^\`\`\`${language}\\n([\\s\\S]*?)^\`\`\``, 'gm')),
    ([, code]) => code,
  ).find((code) => code.includes(text));
