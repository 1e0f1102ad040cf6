import { suggest } from '../../support/nearest.js';
import { warnThrown } from '../../support/warn.js';
import { pad } from '../../text/cells.js';
import { sanitize } from '../../text/sanitize.js';
import { markClock } from '../draw/moving.js';
import type { Part } from '../draw/part.js';
import type { RowContext } from '../draw/row-context.js';
import { formatNumber, formatPlaceholder, formatText, parseSpec, type Spec, type ValueKind } from '../parse/spec.js';
import type { Placeholder } from '../parse/template.js';
import type { ClockStyle } from '../values/motion.js';
import { plainNumber, prefixOf } from '../values/numbers.js';
import { compactValue } from '../values/postfix.js';
import { DATE_AND_TIME, DATE_CODES, DURATION_CODES, dateTime, patternTime } from '../values/time.js';
import type { ValueField } from './built-in-values.js';

function formatValue(value: string | number | null, spec: Spec, kind: ValueKind): string {
  if (value === null) return formatPlaceholder(spec, kind);
  return typeof value === 'string' ? formatText(value, spec) : formatNumber(value, spec, kind === 'float');
}

function checkCodes(pattern: string, kind: string, known: readonly string[]): void {
  const codes = known.map((code) => `%${code}`);
  for (const [code] of pattern.matchAll(/%-?.?/gs)) {
    if (!codes.includes(code)) throw new Error(`${code} is no ${kind} code.${suggest(code, codes)}`);
  }
}

function durationPart(field: ValueField, pattern: string): Part {
  checkCodes(pattern, 'duration', DURATION_CODES);
  return {
    draw(context) {
      const seconds = field.seconds?.(context) ?? null;
      const text = seconds === null ? '?' : patternTime(seconds, pattern);
      return field.clock ? markClock(context, text, field.clock, { pattern }) : text;
    },
  };
}

function datePart(field: ValueField, pattern: string): Part {
  checkCodes(pattern, 'date', Object.keys(DATE_CODES));
  const safePattern = sanitize(pattern) || DATE_AND_TIME;
  return {
    draw(context) {
      const date = field.read(context);
      return date instanceof Date ? dateTime(date, safePattern) : '?';
    },
  };
}

/** `{n_iec:6.1f}`: the spec shapes the number, and its width holds the prefix too. */
function scaledPart({ scale, read }: NonNullable<ValueField['scaled']>, spec: Spec): Part {
  return {
    draw(context) {
      const value = read(context);
      if (value === null) return formatPlaceholder(spec, 'float');
      const { size, prefix } = prefixOf(value, scale);
      const digits = formatNumber(value / size, { ...spec, width: Math.max(0, spec.width - prefix.length) }, true);
      return digits.replace(/(?<=\d)(?=\D*$)/, prefix);
    },
  };
}

function clockPart(part: Part, style: ClockStyle, { width, align, type, precision }: Spec): Part {
  const isSeconds = style === 'seconds';
  const shape = {
    width,
    isLeftAligned: align === '<' || (!align && !isSeconds),
    decimals: type === 'd' ? 0 : precision,
  };
  return { draw: (context, room) => markClock(context, part.draw(context, room), style, shape) };
}

export function builtInPart(field: ValueField, placeholder: Placeholder): Part {
  const specText = sanitize(placeholder.spec);
  if (field.scaled && /[dfFeEgG]$/.test(specText)) return scaledPart(field.scaled, parseSpec(specText, 'float'));
  // Before an alignment, `%` is the fill of an ordinary spec.
  if (field.seconds && /%(?![<>^])/.test(specText)) return durationPart(field, specText);
  const part = valuePart(field, placeholder);
  return field.clock ? clockPart(part, field.clock, parseSpec(specText, 'any')) : part;
}

function valuePart(field: ValueField, { spec: specText, isStringified }: Placeholder): Part {
  if (field.kind === 'date') return datePart(field, specText);
  const { kind } = field;
  const read = field.read as (context: RowContext) => string | number | null;
  if (specText === '' && kind === 'text') return { draw: (context) => (read(context) as string | null) ?? '?' };
  const spec = parseSpec(sanitize(specText), isStringified ? 'text' : kind);
  if (!isStringified) return { draw: (context) => formatValue(read(context), spec, kind) };
  return { draw: (context) => formatText(String(read(context) ?? '?'), spec) };
}

/** Rounding must not show 100 before the end, at whatever precision the spec asks for. */
export function percentagePart(field: ValueField, specText: string): Part {
  const spec = parseSpec(sanitize(specText), 'float');
  const bare = { ...spec, width: 0 };
  const showsFull = (value: number): boolean => Number.parseFloat(formatNumber(value, bare, true)) >= 100;
  return {
    draw(context) {
      let value = field.read(context) as number | null;
      if (value !== null && value >= 99.5 && !context.isComplete) {
        for (let margin = 1e-12; margin < 2 && showsFull(value); margin *= 10) value = 100 - margin;
      }
      return formatValue(value, spec, 'float');
    },
  };
}

/** `{desc}`, padded so that rows line up. With its colon it vanishes when there is no description. */
export function labelPart(hasColon: boolean): Part {
  return {
    showsDesc: true,
    draw(context) {
      const { desc } = context;
      const label = hasColon && desc !== '' && !desc.endsWith(': ') ? `${desc}: ` : desc;
      const width = Math.min(context.labelWidth, context.descRoom);
      return width > 0 ? pad(label, width + (hasColon ? 2 : 0)) : label;
    },
  };
}

function follow(root: unknown, path: readonly string[]): unknown {
  let value = root;
  for (const key of path) {
    const isThere = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
    value = isThere ? (value as Record<string, unknown>)[key] : undefined;
  }
  return value;
}

/** A value of the user's: its type is known only when it is read, and reading it can throw. */
export function userPart(
  read: (context: RowContext) => unknown,
  { name, path, spec: specText, isStringified }: Placeholder,
): Part {
  const spec = parseSpec(sanitize(specText), 'any');
  const wantsText = isStringified || spec.type === 's';
  // A precision meant for a number would cut the text that came in its place.
  const textSpec = wantsText || spec.type === undefined ? spec : { ...spec, precision: undefined };
  return {
    isAnimated: true,
    draw(context) {
      try {
        const value = follow(read(context), path);
        if (value === null || value === undefined) return formatPlaceholder(spec, 'any');
        if (typeof value === 'number' && !wantsText) return formatNumber(value, spec, false);
        return formatText(sanitize(typeof value === 'number' ? plainNumber(value) : compactValue(value)), textSpec);
      } catch (error) {
        warnThrown(`The field "${name}"`, error);
        return formatPlaceholder(spec, 'any');
      }
    },
  };
}
