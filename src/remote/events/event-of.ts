import type { RowOptions } from '../../api/counter-sink.js';
import type { CounterModel } from '../../counter/counter-model.js';
import type { Snapshot } from '../../counter/snapshot.js';
import { unlimitedViewport } from '../../format/draw/viewport.js';
import { drawLine } from '../../format/draw-rows.js';
import { RowFormat } from '../../format/row-format.js';
import { type Format, isWidget } from '../../format/style/options.js';
import { presets } from '../../format/style/presets.js';
import { pathOf } from '../../rows/path.js';
import { toData } from '../portable.js';
import { MAX_DEPTH } from './event.js';

type Model = CounterModel<RowOptions>;

const nameOf = (format: Format | undefined): Format | undefined =>
  Object.entries(presets).find(([, template]) => template === format)?.[0] ?? format;

/** A field that throws has been warned of where the row is drawn. */
function fieldValue(field: unknown, snapshot: Snapshot): unknown {
  try {
    return toData(typeof field === 'function' ? field(snapshot) : field, 1) ?? null;
  } catch {
    return null;
  }
}

/** Code cannot be written down, so a row with widgets of its own goes as the text that they make. */
function lookOf(options: RowOptions, snapshot: Snapshot): object {
  const { format, finishFormat, fields, color, ascii, width, segments, status } = options;
  if ([format, finishFormat, Object.values(fields ?? {})].flat().some(isWidget)) {
    const line = drawLine(new RowFormat(options), { ...snapshot, state: 'running' }, unlimitedViewport(0));
    return { style: { format: '{line}', status }, fields: { line } };
  }
  const formats = { format: nameOf(format), finishFormat: nameOf(finishFormat) };
  return {
    style: { ...formats, color, ascii, width, segments, status },
    fields:
      fields && Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, fieldValue(field, snapshot)])),
  };
}

/** The lines that show under the row, and at its end those that it leaves in the log. */
function outputOf({ output, state, isClosed }: Model): object | undefined {
  if (output === undefined || state === 'done') return undefined;
  return { output: isClosed ? output.lines : output.lines.slice(-output.height), outputHeight: output.height };
}

/** All that an event says of a row. The model's observer must be its row in a manager. */
export function keysOf(model: Model): object {
  const snapshot = model.snapshot();
  return {
    path: pathOf(model.observer as unknown as Parameters<typeof pathOf>[0], MAX_DEPTH),
    ...snapshot,
    postfix: toData(snapshot.postfix),
    failedTasks: model.options.sum || model.account.failures !== undefined ? snapshot.failuresInside : undefined,
    ...lookOf(model.options, snapshot),
    ...outputOf(model),
  };
}
