// Assigning an option to a counter that is open.
import type { CounterModel } from '../counter/counter-model.js';
import type { StyleOptions } from '../format/style/options.js';
import { STYLE_RULES } from '../format/style/rules.js';
import { check } from '../support/checks.js';
import { warnOnce } from '../support/warn.js';
import type { CounterSink, RowOptions } from './counter-sink.js';
import { checkFormats } from './lifecycle.js';

export function warnOfAssignment(name: string): void {
  warnOnce(`assigning ${name}`, `Assigning "${name}" has no effect here. Give it as an option when the row is made.`);
}

export function restyle<Name extends keyof StyleOptions>(
  sink: CounterSink,
  model: CounterModel<RowOptions>,
  name: Name,
  value: RowOptions[Name],
): void {
  if (value !== undefined) check(name, value, STYLE_RULES[name]);
  checkFormats({ ...model.options, [name]: value });
  if (model.isClosed) return;
  if (sink.isRemote) {
    warnOfAssignment(name);
    return;
  }
  model.options[name] = value;
  model.notify('fields');
}

/** Makes each option that is no property of the class warn when it is assigned, where it would silently do nothing. */
export function guardOptions(prototype: object, names: readonly string[]): void {
  for (const name of names) {
    if (name in prototype) continue;
    Object.defineProperty(prototype, name, {
      configurable: true,
      set(this: object, value: unknown) {
        warnOfAssignment(name);
        Object.defineProperty(this, name, { value, writable: true, enumerable: true, configurable: true });
      },
    });
  }
}
