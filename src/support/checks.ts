import { suggest } from './nearest.js';

/** Returns nothing for a good value, and otherwise what was expected. */
export type Rule = (value: unknown) => string | undefined;
export type Rules<Options> = { readonly [Name in keyof Options]-?: Rule };

export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}...` : value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'an array';
  if (value instanceof Promise) return 'a promise';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

export function rule(expected: string, test: (value: unknown) => boolean): Rule {
  return (value) => (test(value) ? undefined : expected);
}

export function numberRule(expected: string, test: (value: number) => boolean): Rule {
  return rule(expected, (value) => Number.isFinite(value) && test(value as number));
}

export function oneOf(...choices: readonly string[]): Rule {
  return rule(`one of ${choices.join(', ')}`, (value) => choices.includes(value as string));
}

export const aString: Rule = rule('a string', (value) => typeof value === 'string');
export const aBoolean: Rule = rule('true or false', (value) => typeof value === 'boolean');
export const aFunction: Rule = rule('a function', (value) => typeof value === 'function');
export const anObject: Rule = rule('an object', isRecord);
export const aNumber: Rule = rule('a finite number', Number.isFinite);
export const anAmount: Rule = (value) => aNumber(typeof value === 'bigint' ? Number(value) : value);
export const aPositiveNumber: Rule = numberRule('a number above 0', (value) => value > 0);
export const aDuration: Rule = numberRule('a number of milliseconds, 0 or more', (value) => value >= 0);
export const anIndex: Rule = numberRule('a whole number, 0 or more', (n) => Number.isInteger(n) && n >= 0);
export const aCount: Rule = numberRule('a whole number, 1 or more', (n) => Number.isInteger(n) && n >= 1);

export function refuse(name: string, expected: string, value: unknown): never {
  throw new TypeError(`footlights: ${name} must be ${expected}, but is ${describe(value)}.`);
}

export function check(name: string, value: unknown, valueRule: Rule): void {
  const expected = valueRule(value);
  if (expected !== undefined) refuse(name, expected, value);
}

/** Returns a copy without the options set to undefined, so that it can be spread over defaults. */
export function checkOptions<Options extends object>(owner: string, options: unknown, rules: Rules<Options>): Options {
  const checked: Record<string, unknown> = {};
  if (options === undefined) return checked as Options;
  if (!isRecord(options)) refuse(`the ${owner} options`, 'an object', options);
  for (const name of Object.keys(options)) {
    if (!Object.hasOwn(rules, name)) {
      throw new TypeError(`footlights: unknown ${owner} option ${describe(name)}.${suggest(name, Object.keys(rules))}`);
    }
    const value = options[name];
    if (value === undefined) continue;
    const expected = rules[name as keyof Options](value);
    if (expected !== undefined) refuse(`the ${owner} option "${name}"`, expected, value);
    checked[name] = value;
  }
  return checked as Options;
}
