export { currentCounter } from './api/steps/context.js';
export type {
  AsyncTracked,
  Counter,
  CounterOptions,
  CounterSource,
  Progress,
  Segment,
  SharedCounter,
  Status,
  StatusOptions,
  StepCounter,
  StepResult,
  TailOptions,
  TailSource,
  Tracked,
  TrackOptions,
} from './api/types.js';
export type { Amount, CounterState, Snapshot, StateDetail, Total } from './counter/snapshot.js';
export { formatLine, type LineState } from './format/format-line.js';
export type { Format, Widget, WidgetContext } from './format/style/options.js';
export { presets } from './format/style/presets.js';
export { type BarOptions, type SpinnerOptions, type TextOptions, widgets } from './format/widget-factories.js';
export { Manager } from './manager/manager.js';
export type { ManagerConfig, ManagerOptions } from './manager/options.js';
export { configure, getManager } from './manager/shared-manager.js';
export type { Report, ReportOptions } from './report/types.js';
export {
  range,
  run,
  step,
  track,
  trackAll,
  trackAllSettled,
  trackCompleted,
  trackMap,
  trackPromise,
  trackResponse,
  trackStream,
  trackWebStream,
} from './shortcuts.js';
export type { Color } from './text/color.js';
export type { MapOptions } from './track/map.js';
export type { PlacedOptions } from './track/parent-option.js';
export type { RunOptions } from './track/run.js';
export type { Counted, StreamOptions } from './track/streams.js';
export type { Unsubscribe } from './view/subscribable.js';
