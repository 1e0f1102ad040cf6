import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^(.*node_modules\/((?:@[^/]+\/)?[^/]+))\//;

/** Writes the licence of every package that one of these modules is from. */
export function writeNotice(modulePaths) {
  const matches = modulePaths.map((path) => PACKAGE_FOLDER.exec(path.replaceAll('\\', '/'))).filter(Boolean);
  const folders = new Map(matches.map(([, folder, name]) => [name, folder]));
  const notices = [...folders.keys()].sort().map((name) => {
    const file = readdirSync(folders.get(name)).find((entry) => /^licen[cs]e/i.test(entry));
    if (file === undefined) throw new Error(`${name} is built in, but has no licence file.`);
    const licence = readFileSync(join(folders.get(name), file), 'utf8');
    return `This package contains code from ${name}, under this licence:\n\n${licence}`;
  });
  writeFileSync('dist/NOTICE', notices.join('\n'));
}
