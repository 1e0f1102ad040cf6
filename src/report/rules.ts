import { aFormat } from '../format/style/rules.js';
import { aBoolean, aDuration, aFunction, aPositiveNumber, numberRule, type Rules } from '../support/checks.js';
import type { ReportOptions } from './types.js';

export const REPORT_RULES: Rules<ReportOptions> = {
  to: aFunction,
  everyItems: aPositiveNumber,
  everyPercent: numberRule('a number above 0, up to 100', (value) => value > 0 && value <= 100),
  everyMs: aDuration,
  idleMs: aDuration,
  sinceReportMs: aDuration,
  first: aBoolean,
  last: aBoolean,
  thinning: aBoolean,
  format: (value) => (aFunction(value) && aFormat(value) ? `a function, or ${aFormat(value)}` : undefined),
  wallTime: aBoolean,
};
