// pino's lines scroll above the bar with no set-up, and the counter reports to the same log.
import { setTimeout as sleep } from 'node:timers/promises';
import { range } from 'footlights';
import pino from 'pino';

const logger = pino({ base: undefined, timestamp: false });
const report = { to: (line) => logger.info(line), everyPercent: 25 };

for (const row of range(200, { desc: 'Import', unit: 'rows', report })) {
  await sleep(5);
  if (row % 70 === 69) logger.warn({ row }, 'skipped a row');
}
