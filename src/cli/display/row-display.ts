import { openerFor } from '../../api/counter-handle.js';
import { abandon } from '../../api/lifecycle.js';
import { ManagerCore } from '../../manager/manager-core.js';
import { settingsOf } from '../../manager/options.js';
import { sleep } from '../../support/sleep.js';
import { endLines } from '../../support/write-lines.js';
import type { Settings } from '../settings.js';
import type { Display } from './display.js';
import { managerOptionsOf } from './manager-options.js';

const SAMPLE_MS = 50;
/** Commands tend to end together. The one that draws waits this long for the others, so that their rows stay in order. */
const LINGER_MS = 250;
const LINGER_POLL_MS = 10;
/** Above any process id, so that those only order the rows of one position. */
const RANKS_PER_POSITION = 2 ** 32;

/** Nothing else is left to do, so it blocks. */
function waitForOthers({ relay, clock }: ManagerCore): void {
  const until = clock() + LINGER_MS;
  for (relay?.readGuests(); relay?.hasGuests && clock() < until; relay.readGuests()) {
    sleep(LINGER_POLL_MS);
  }
}

/** The count as a row, in whatever mode the manager has. Undefined when that shows nothing. */
export function rowDisplay(settings: Settings): Display | undefined {
  // The command hears signals itself, and must first take the last count.
  const core = new ManagerCore(settingsOf({ ...managerOptionsOf(settings), handleSignals: false }));
  if (core.settings.mode === 'off' && !core.relay) return undefined;
  const rank = settings.position * RANKS_PER_POSITION + process.pid;
  const given = Object.entries({ ...settings.counter, rank }).filter(([, value]) => value !== undefined);
  const { model, counter } = openerFor(core)(Object.fromEntries(given), undefined);
  return {
    intervalMs: Math.min(SAMPLE_MS, settings.refreshMs ?? SAMPLE_MS),
    show: (count) => counter.set(count),
    finish(count, ending) {
      counter.set(count);
      model.timing.stopwatch.pause(core.clock());
      core.batch(() => {
        waitForOthers(core);
        if (ending === 'stopped') abandon(model);
        else if (ending === 'failed') counter.fail();
        else counter.close();
      });
      endLines();
      core.stop();
    },
  };
}
