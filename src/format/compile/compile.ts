import { suggest } from '../../support/nearest.js';
import { messageOf } from '../../support/warn.js';
import { sanitize } from '../../text/sanitize.js';
import type { Part } from '../draw/part.js';
import type { RowContext } from '../draw/row-context.js';
import { formatText, parseSpec } from '../parse/spec.js';
import { type Placeholder, parseTemplate, templateError } from '../parse/template.js';
import { type Format, isWidget, type StyleOptions } from '../style/options.js';
import { VALUE_FIELDS, type ValueField } from './built-in-values.js';
import { builtInPart, labelPart, percentagePart, userPart } from './value-to-part.js';
import { fixedBarWidth, WIDGET_FIELDS, widgetPart } from './widget-to-part.js';

export interface Template {
  readonly parts: readonly Part[];
  /** A template that names the state gets no marker for it. */
  readonly showsState: boolean;
  readonly isElastic: boolean;
  readonly isAnimated: boolean;
  /** True when it shows a field of the user's. */
  readonly hasOwnNames: boolean;
}

const COMPOSITES: Readonly<Record<string, string>> = {
  l_bar: '{desc}: {percentage:3.0f}%|',
  r_bar: '| {n_fmt}/{total_fmt} [{elapsed}<{remaining}, {rate_fmt}{postfix}]',
};
const SEGMENT_KEYS = ['count', 'percentage', 'rate'];
const NO_NAMES = Object.freeze({});
const CACHE_SIZE = 200;
const cache = new Map<string, Template>();

function compositeParts(template: string, spec: string): Part[] {
  const parts = compileTemplate(template, NO_NAMES);
  if (spec === '') return parts;
  const textSpec = parseSpec(sanitize(spec), 'text');
  const join = (context: RowContext, width: number): string => parts.map((part) => part.draw(context, width)).join('');
  return [{ showsDesc: true, draw: (context, width) => formatText(join(context, width), textSpec) }];
}

function userFieldPart(placeholder: Placeholder, value: unknown): Part {
  const { name } = placeholder;
  if (isWidget(value)) {
    if (placeholder.spec !== '') throw new Error(`a widget takes no spec. The nearest is "{${name}}".`);
    return widgetPart(value, `The widget "${name}"`);
  }
  return userPart((context) => {
    const current = context.style.fields?.[name];
    return typeof current === 'function' ? current(context.snapshot) : current;
  }, placeholder);
}

function segmentPart(placeholder: Placeholder): Part {
  const [key = 'count', ...rest] = placeholder.path;
  if (!SEGMENT_KEYS.includes(key) || rest.length > 0) {
    throw new Error(`a segment has ${SEGMENT_KEYS.join(', ')}.${suggest(key, SEGMENT_KEYS)}`);
  }
  const read = (context: RowContext): number | null =>
    context.snapshot.segments[placeholder.name]?.[key as 'count'] ?? null;
  return builtInPart({ kind: key === 'count' ? 'number' : 'float', read }, placeholder);
}

/** The user's names come first, so that a built-in field added later can never change a working template. */
function resolve(
  placeholder: Placeholder,
  { fields = NO_NAMES, segments = NO_NAMES }: StyleOptions,
  fixedBars: number,
): Part[] {
  const { name, spec, path } = placeholder;
  if (Object.hasOwn(fields, name)) return [userFieldPart(placeholder, (fields as Record<string, unknown>)[name])];
  if (Object.hasOwn(segments, name)) return [segmentPart(placeholder)];
  const tables = [VALUE_FIELDS, COMPOSITES, WIDGET_FIELDS];
  if (!tables.some((table) => Object.hasOwn(table, name))) {
    const names = [fields, segments, ...tables].flatMap((table) => Object.keys(table));
    throw new Error(`there is no such field.${suggest(name, names)}`);
  }
  if (path.length > 0) {
    if (name !== 'postfix') throw new Error(`this field has no members. The nearest is "{${name}}".`);
    return [userPart((context) => context.snapshot.postfix, placeholder)];
  }
  const composite = COMPOSITES[name];
  if (composite) return compositeParts(composite, spec);
  const widget = WIDGET_FIELDS[name];
  if (widget) return [widget(spec, fixedBars)];
  const field = VALUE_FIELDS[name] as ValueField;
  if (name === 'percentage' && !placeholder.isStringified) return [percentagePart(field, spec)];
  return [{ ...builtInPart(field, placeholder), showsDesc: name === 'desc' }];
}

function compileTemplate(template: string, names: StyleOptions): Part[] {
  const tokens = parseTemplate(template);
  let fixedBars = 0;
  for (const token of tokens)
    if (typeof token !== 'string' && token.name === 'bar') fixedBars += fixedBarWidth(token.spec);
  return tokens.flatMap((_, index): Part[] => {
    const token = tokens[index] as string | Placeholder;
    if (typeof token === 'string') {
      const text = sanitize(token);
      return [{ draw: () => text }];
    }
    if (token.source === '{desc}' && !Object.hasOwn(names.fields ?? NO_NAMES, 'desc')) {
      const next = tokens[index + 1];
      const hasColon = typeof next === 'string' && next.startsWith(': ');
      if (hasColon) tokens[index + 1] = next.slice(2);
      return [labelPart(hasColon)];
    }
    try {
      return resolve(token, names, fixedBars);
    } catch (error) {
      throw templateError(token.source, messageOf(error));
    }
  });
}

/** Undefined when the compiled form holds a widget of the user's, and so fits no other counter. */
function cacheKey(format: Format, { fields, segments }: StyleOptions): string | undefined {
  if (typeof format !== 'string') return undefined;
  if (!fields && !segments) return format.startsWith('\0') ? undefined : format;
  if (Object.values(fields ?? NO_NAMES).some(isWidget)) return undefined;
  return `\0${JSON.stringify([format, Object.keys(fields ?? NO_NAMES), Object.keys(segments ?? NO_NAMES)])}`;
}

function mentions(items: Exclude<Format, string>, name: string): boolean {
  return items.some((item) => typeof item === 'string' && (item.includes(`{${name}}`) || item.includes(`{${name}:`)));
}

/** Turns a format into parts, or throws an error that names what is wrong with it. */
export function compile(format: Format, names: StyleOptions = NO_NAMES): Template {
  const key = cacheKey(format, names);
  const known = key === undefined ? undefined : cache.get(key);
  if (known) return known;
  const items = typeof format === 'string' ? [format] : format;
  const parts = items.flatMap((item) =>
    typeof item === 'string' ? compileTemplate(item, names) : widgetPart(item, 'A widget'),
  );
  const template = {
    parts,
    isElastic: parts.some((part) => part.elastic),
    isAnimated: parts.some((part) => part.isAnimated),
    hasOwnNames: Object.keys(names.fields ?? NO_NAMES).some((name) => mentions(items, name)),
    showsState: items.some((item) => typeof item === 'string' && /\{(?:state|reason)[:}]/.test(item)),
  };
  if (cache.size >= CACHE_SIZE) cache.clear();
  if (key !== undefined) cache.set(key, template);
  return template;
}
