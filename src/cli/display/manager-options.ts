import type { ManagerOptions } from '../../manager/options.js';
import { standardStream } from '../../support/standard-streams.js';
import { detectMode } from '../../terminal/capabilities.js';
import type { Settings } from '../settings.js';

export const isDisabled = ({ disable }: Settings): boolean =>
  disable === 'unless-terminal' ? !standardStream(2).isTTY : disable;

export function managerOptionsOf({ refreshMs, maxRows, plainIntervalMs }: Settings): ManagerOptions {
  // Asked for by name, since `auto` gives up inline rows when stdout is piped, as it nearly always is here.
  const mode = detectMode(standardStream(2), process.env);
  return { mode, refreshMs, maxRows, plainIntervalMs, helperThread: false };
}
