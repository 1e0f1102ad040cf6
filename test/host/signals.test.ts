import { describe, expect, test } from 'vitest';
import { AS_PROCESS_1, canBeProcess1, runToEnd } from '../support/endings.js';
import { eventually } from '../support/wait.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'];

// The wait lets anything that starts with the first frame, or with the first timer, do so.
const START = `
import { Manager } from 'footlights';
const bar = new Manager({ defaults: { format: '{desc} {n}{postfix}' } }).counter({ desc: 'bar', initial: 3 });
await sleep(20);
`;
const IDLE = `note('ready'); await sleep(30_000);`;
const BLOCKED = `note('ready'); gateSync('sent');`;
const HANDLED = `note('ready'); while (!isHandled) await sleep(5);`;

/** Each has a name, a program, and whether the signal ends it. */
const CASES = [
  ['idle', IDLE, true],
  ['in a loop that updates', `note('ready'); while (!isOpen('sent')) bar.update(0);`, true],
  ['in a block that does not update', BLOCKED, true],
  [
    'in spawnSync',
    // The child outlives the signal, which may reach it first and let the program go on for a moment.
    `import { spawnSync } from 'node:child_process';
    const wait = 'while [ -e steps ] && [ ! -e gate-sent ]; do sleep 0.05; done';
    spawnSync('sh', ['-c', 'trap "" INT TERM HUP QUIT; echo ready >> steps; ' + wait]);`,
    true,
  ],
  ['after the last bar has closed', `bar.close(); await sleep(20); ${BLOCKED}`, true],
  [
    'with a handler of its own',
    `let isHandled = false;
    process.on(SIGNAL, () => { note('handler, of ' + process.listenerCount(SIGNAL)); isHandled = true; });
    ${HANDLED}`,
    false,
  ],
  [
    'with a handler that sends the signal again',
    `process.once(SIGNAL, () => { note('handler'); process.kill(process.pid, SIGNAL); note('outlived it'); });
    ${IDLE}`,
    true,
  ],
  ['blocked after a call of execa', `import { execa } from 'execa'; await execa('true'); ${BLOCKED}`, true],
  [
    'with a hook of signal-exit 3',
    `import onExit from 'signal-exit-3'; onExit((code, signal) => note('hook ' + signal)); ${IDLE}`,
    true,
  ],
  ...(canBeProcess1 ? [['as process 1', `note('ready'); await gate('sent');`, false, AS_PROCESS_1]] : []),
];

describe.each([
  ['on a terminal', true],
  ['piped', false],
])('%s, a signal does what it does with FOOTLIGHTS_MODE=off', (_where, isTerminal) => {
  test.each(CASES)('%s', async (_name, body, isFatal, launcher) => {
    const source = `${START}${body} note('went on');`;
    const compare = async (signal) => {
      const start = (mode) => runToEnd(source, { signal, isTerminal, launcher, env: { FOOTLIGHTS_MODE: mode } });
      const [without, { ending, screen }] = await Promise.all([start('off'), start('auto')]);
      expect(ending, signal).toEqual(without.ending);
      expect([ending.signal, ending.steps.includes('went on')]).toEqual(isFatal ? [signal, false] : [null, true]);
      const isClosed = !isFatal || body.includes('bar.close()');
      const left = isClosed ? ['bar 3'] : isTerminal ? ['bar 3 stopped'] : [];
      await eventually(() => expect([screen.lines, screen.isSane], signal).toEqual([left, true]));
      expect(screen.hasHadMargins).toBe(isTerminal);
    };
    await Promise.all(SIGNALS.map(compare));
  });
});
