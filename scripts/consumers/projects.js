// Temporary projects, away from this one's node_modules. Each is made when a check first asks for it.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const HERE = fileURLToPath(new URL('.', import.meta.url));
const TIMEOUT_MS = 900_000;

export const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'footlights-consumers-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** `npm run` describes this project in variables, which another project's tools would take for their own. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle)_|FORCE_COLOR|FOOTLIGHTS_)/.test(name)),
);

/** Returns stdout and then stderr, and throws if the command fails. */
export function run(cwd, command, ...args) {
  const options = { cwd, env: { ...env, NO_COLOR: '1' }, encoding: 'utf8', timeout: TIMEOUT_MS };
  const { status, error, stdout, stderr } = spawnSync(command, args, options);
  if (status !== 0) throw new Error(`${[command, ...args].join(' ')} failed:\n${error ?? stdout + stderr}`);
  return stdout + stderr;
}

/** The same, but a warning is a failure too. */
export function runCleanly(cwd, command, ...args) {
  const output = run(cwd, command, ...args);
  // Rollup marks its warnings with "(!)".
  if (/warn|\(!\)/i.test(output)) throw new Error(`${[command, ...args].join(' ')} warned:\n${output}`);
  return output;
}

function once(make) {
  let value;
  return () => {
    value ??= make();
    return value;
  };
}

export function newProject(name, manifest = {}) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, ...manifest }));
  return folder;
}

export const npmInstall = (folder, ...args) => run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...args);

export const tarball = once(() => {
  const output = run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch);
  return join(scratch, output.match(/^\S+\.tgz$/m)[0]);
});

/** The URL of a repository that holds the sources as they are now, committed or not. */
export const gitUrl = once(() => {
  const folder = join(scratch, 'footlights.git');
  const files = run(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard').trim().split('\n');
  for (const file of files) if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
  run(folder, 'git', 'init', '-q');
  run(folder, 'git', 'add', '-A');
  run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'all');
  return `git+${pathToFileURL(folder)}#${run(folder, 'git', 'rev-parse', 'HEAD').trim()}`;
});

/** A project that holds the programs and depends on the package, which is not yet installed. */
export function newApp(name, specifier = `file:${tarball()}`, manifest = {}) {
  const folder = newProject(name, { type: 'module', dependencies: { footlights: specifier }, ...manifest });
  cpSync(join(HERE, 'programs'), folder, { recursive: true });
  return folder;
}

export const installedApp = once(() => {
  const folder = newApp('app');
  npmInstall(folder);
  return folder;
});

const tools = once(() => {
  const folder = newProject('tools', JSON.parse(readFileSync(join(HERE, 'tools/package.json'), 'utf8')));
  npmInstall(folder, '--ignore-scripts', '--prefer-offline');
  return folder;
});

/** A path in the tools' node_modules. */
export const toolPath = (path) => join(tools(), 'node_modules', path);
export const tool = (name) => toolPath(`.bin/${name}`);
