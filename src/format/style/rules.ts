import {
  anIndex,
  anObject,
  aPositiveNumber,
  aString,
  checkOptions,
  isRecord,
  type Rule,
  type Rules,
  rule,
} from '../../support/checks.js';
import { toPlainText } from '../../support/control-characters.js';
import { cellWidth, graphemes } from '../../text/cells.js';
import { aColor } from '../../text/color.js';
import { isWidget, type SegmentStyle, type StyleOptions } from './options.js';

const MAX_FORMAT_ITEMS = 200;

const isPrintable = (value: unknown): value is string => typeof value === 'string' && toPlainText(value) === value;

export const aCell: Rule = rule(
  'one character, one cell wide',
  (value) => isPrintable(value) && cellWidth(value) === 1,
);

export const aCharSet: Rule = rule(
  'two or more printable characters, from empty to full',
  (value) => isPrintable(value) && [...graphemes(value)].length >= 2,
);

export const aFormat: Rule = rule(
  `a template, or a list of up to ${MAX_FORMAT_ITEMS} templates and widgets`,
  (value) =>
    typeof value === 'string' ||
    (Array.isArray(value) &&
      value.length <= MAX_FORMAT_ITEMS &&
      value.every((item) => typeof item === 'string' || isWidget(item))),
);

export const aTotal: Rule = rule('a number, 0 or more, or null when it is unknown', (value) =>
  typeof value === 'string'
    ? /^\d+$/.test(value)
    : value === null || ((typeof value === 'number' || typeof value === 'bigint') && !(value < 0)),
);

export const aPostfix: Rule = rule(
  'a string, an object or an array',
  (value) => typeof value === 'string' || (typeof value === 'object' && value !== null),
);

const SEGMENT_RULES: Rules<SegmentStyle> = { color: aColor, char: aCell };

export const STYLE_RULES: Rules<StyleOptions> = {
  unit: aString,
  unitScale: rule('true, false or a number above 0', (value) => typeof value === 'boolean' || !aPositiveNumber(value)),
  unitDivisor: aPositiveNumber,
  color: aColor,
  ascii: (value) => (typeof value === 'boolean' || !aCharSet(value) ? undefined : `true, false or ${aCharSet(value)}`),
  width: anIndex,
  format: aFormat,
  finishFormat: aFormat,
  fields: anObject,
  segments(value) {
    if (!isRecord(value)) return 'an object such as { passed: { color: "green" } }';
    for (const [name, style] of Object.entries(value)) checkOptions(`"${name}" segment`, style ?? null, SEGMENT_RULES);
    return undefined;
  },
};
