import { CounterHandle } from '../../api/counter-handle.js';
import type { RowOptions } from '../../api/counter-sink.js';
import { currentCounter } from '../../api/steps/context.js';
import type { CounterModel } from '../../counter/counter-model.js';
import { builtins } from '../../support/builtins.js';
import { EventReader } from './event-reader.js';

type Model = CounterModel<RowOptions>;

/** Ids are unique within a step, so that two calls of a library at once do not mix. */
let readers: WeakMap<Model, EventReader> | undefined;

function isInStep(model: Model): boolean {
  let outer: Model | undefined = model;
  while (outer && !outer.options.isStep) outer = outer.parent;
  return outer !== undefined;
}

/** Each copy of the package hears every event, and takes those under its own counters. */
function hear(event: unknown): void {
  const [sink, parent] = CounterHandle.partsOf(currentCounter()) ?? [];
  if (!sink || !parent || !isInStep(parent)) return;
  const reader = readers?.get(parent) ?? new EventReader(sink, { name: 'the "footlights" channel', parent });
  readers?.set(parent, reader);
  reader.readObject(event);
}

/** From the first step on, shows what libraries publish. */
export function listenToLibraries(): void {
  if (readers) return;
  readers = new WeakMap();
  builtins.diagnostics().subscribe('footlights', hear);
}
