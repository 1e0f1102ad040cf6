import { describe } from '../../support/checks.js';

const MAX_TEMPLATE_LENGTH = 4096;

/** `{name[key].key!s:spec}` */
export interface Placeholder {
  readonly source: string;
  readonly name: string;
  readonly path: readonly string[];
  readonly isStringified: boolean;
  readonly spec: string;
}

const TOKEN = /\{\{|\}\}|\{[^{}]*\}|[{}]|[^{}]+/g;
const PLACEHOLDER = /^\{([^.[\]!:]+)((?:\.[^.[\]!:]+|\[[^\]]+\])*)(![sr])?(?::(.*))?\}$/s;
const PATH_STEP = /\.([^.[]+)|\[([^\]]+)\]/g;

export function templateError(source: string, reason: string): TypeError {
  return new TypeError(`footlights: bad ${describe(source)} in the format: ${reason}`);
}

function parsePlaceholder(source: string): Placeholder {
  const match = PLACEHOLDER.exec(source);
  if (!match) throw templateError(source, 'a field is {name} or {name:spec}, and a literal brace is doubled.');
  const [, name = '', path = '', conversion, spec = ''] = match;
  const steps = Array.from(path.matchAll(PATH_STEP), ([, dotted, indexed]) => (dotted ?? indexed) as string);
  return { source, name, path: steps, isStringified: conversion !== undefined, spec };
}

/** Splits a template into its text and its placeholders. */
export function parseTemplate(template: string): (string | Placeholder)[] {
  if (template.length > MAX_TEMPLATE_LENGTH) {
    throw new RangeError(
      `footlights: a template can have ${MAX_TEMPLATE_LENGTH} characters at most, but this one has ${template.length}.`,
    );
  }
  const tokens: (string | Placeholder)[] = [];
  for (const { 0: token, index } of template.matchAll(TOKEN)) {
    if (token === '{' || token === '}') {
      throw templateError(
        token,
        `the brace at character ${index + 1} has no partner. Write ${token}${token} to show it.`,
      );
    }
    const text = token === '{{' || token === '}}' ? token.charAt(0) : token;
    if (text.length > 1 && text.startsWith('{')) tokens.push(parsePlaceholder(text));
    else if (typeof tokens.at(-1) === 'string') tokens[tokens.length - 1] += text;
    else tokens.push(text);
  }
  return tokens;
}
