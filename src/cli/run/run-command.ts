import type { Socket } from 'node:net';
import type { CounterHandle } from '../../api/counter-handle.js';
import { coreOf, Manager } from '../../manager/manager.js';
import type { Settings as ManagerSettings } from '../../manager/options.js';
import { readInboxName } from '../../remote/events/folder.js';
import { builtins } from '../../support/builtins.js';
import { messageOf } from '../../support/warn.js';
import { endLines } from '../../support/write-lines.js';
import { commandLineOf, describeExit, type Exit, exitOf, tailOutputs } from '../../track/run.js';
import { isDisabled, managerOptionsOf } from '../display/manager-options.js';
import { printError } from '../errors.js';
import type { Settings } from '../settings.js';
import { inheritedDescriptors } from './inherited-descriptors.js';
import { handOver, type OwnOutput, passThrough } from './pass-through.js';
import { SignalRelay } from './signal-relay.js';

const NOT_EXECUTABLE = 126;
const NOT_FOUND = 127;
const BY_SIGNAL = 128;
const CAUSES: Readonly<Record<string, string>> = { ENOENT: 'command not found', EACCES: 'permission denied' };

const statusOf = ({ status, signal }: Exit): number =>
  signal ? BY_SIGNAL + builtins.os().constants.signals[signal] : (status ?? 1);

function ownOutputOf({ mode, routes }: ManagerSettings): OwnOutput {
  if (mode === 'region' || mode === 'inline') return 'rows';
  return !routes?.parentInbox && (mode === 'plain' || routes?.isJson) ? 'lines' : 'nothing';
}

/** For --run. Returns the exit status. */
export async function runCommand(settings: Settings, [command = '', ...args]: readonly string[]): Promise<number> {
  const inherited = inheritedDescriptors();
  const manager = new Manager(isDisabled(settings) ? { mode: 'off' } : managerOptionsOf(settings));
  const core = coreOf(manager);
  const { mode, routes } = core.settings;
  const isUnderTail = readInboxName(routes?.parentInbox ?? '')?.isTailed ?? false;
  const isShown = mode !== 'off' || routes?.isJson;
  const lines = isShown ? settings.tailLines : undefined;
  const outputs = lines ? undefined : passThrough(ownOutputOf(core.settings));
  const signals = new SignalRelay();
  const desc = settings.counter.desc ?? commandLineOf(command, args);
  let streams: Socket[] = [];

  const status = await manager.step({ ...settings.counter, desc }, async (row) => {
    try {
      const env = {
        ...outputs?.variables,
        ...process.env,
        ...(row as CounterHandle).env(lines !== undefined || isUnderTail),
      };
      const stdio = outputs?.stdio ?? ['pipe', 'pipe'];
      const child = builtins.childProcess().spawn(command, args, { env, stdio: ['inherit', ...stdio, ...inherited] });
      signals.follow(child);
      streams = outputs?.connect(child) ?? tailOutputs(row, child, lines);
      const exit = await exitOf(child, streams);
      if (exit.status !== 0) row.fail(describeExit(exit));
      return statusOf(exit);
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      const cause = CAUSES[code] ?? messageOf(error);
      printError(`cannot run ${JSON.stringify(command)}: ${cause}.`);
      row.fail(cause);
      return code === 'ENOENT' ? NOT_FOUND : NOT_EXECUTABLE;
    }
  });
  manager.stop();
  endLines();
  handOver(streams, outputs !== undefined);
  // A shell stops its script only if what it waited for died of the Ctrl-C too.
  if (signals.heard === 'SIGINT' && status === statusOf({ status: null, signal: 'SIGINT' })) {
    process.removeAllListeners('SIGINT').kill(process.pid, 'SIGINT');
  }
  return status;
}
