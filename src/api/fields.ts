import type { CounterModel } from '../counter/counter-model.js';
import { type Fields, isWidget } from '../format/style/options.js';
import { anObject, check } from '../support/checks.js';
import type { CounterSink, RowOptions } from './counter-sink.js';
import { checkFormats } from './lifecycle.js';
import type { Counter } from './types.js';

export function assignFields(sink: CounterSink, model: CounterModel<RowOptions>, changes: Fields): void {
  check('fields', changes, anObject);
  sink.validate?.({ fields: changes });
  const { options } = model;
  if (Object.values(changes).some(isWidget)) checkFormats({ ...options, fields: { ...options.fields, ...changes } });
  if (model.isClosed) return;
  options.fields = Object.assign(options.fields ?? {}, changes);
  model.notify('fields');
}

/** The model's fields, behind a proxy that redraws the row when one is assigned. */
export function liveFields(sink: CounterSink, model: CounterModel<RowOptions>): Counter['fields'] {
  model.options.fields ??= {};
  const set = (_target: Fields, name: string | symbol, value?: Fields[string]): boolean => {
    assignFields(sink, model, { [name]: value });
    return true;
  };
  // A template may still name a deleted field, so it stays, as a value that is not known.
  return new Proxy(model.options.fields, { set, deleteProperty: set });
}
