/** The flags that decide how `fetch` gets out of a closed network. Some versions of Node refuse them for a thread. */
const VARIABLE_OF_FLAG = { 'use-env-proxy': 'NODE_USE_ENV_PROXY', 'use-system-ca': 'NODE_USE_SYSTEM_CA' };

/** The program's environment without its preloads, and with its network flags as the variables that mean the same. */
export function threadEnvironment(): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = { ...process.env, NODE_OPTIONS: '' };
  const given = [...(process.env.NODE_OPTIONS ?? '').replaceAll('"', '').split(' '), ...process.execArgv];
  // As in Node, the last flag wins, an underscore is a dash, and a value after `=` means nothing.
  for (const name of given.map((argument) => argument.split('=', 1)[0]?.replaceAll('_', '-'))) {
    for (const [flag, variable] of Object.entries(VARIABLE_OF_FLAG)) {
      if (name === `--${flag}`) env[variable] = '1';
      else if (name === `--no-${flag}`) delete env[variable];
    }
  }
  return env;
}
