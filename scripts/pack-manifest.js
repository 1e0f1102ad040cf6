// Yarn 1 builds an install from git only if there is a `prepare` script, but npm warns of one in a tarball. So it goes
// by another name while a tarball is packed. Usage: node scripts/pack-manifest.js hide|restore
import { readFileSync, writeFileSync } from 'node:fs';

const NAMES = ['"prepare":', '"prepare:git":'];
const [from, to] = process.argv[2] === 'hide' ? NAMES : NAMES.toReversed();
const path = new URL('../package.json', import.meta.url);
writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
