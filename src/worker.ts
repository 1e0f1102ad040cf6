export type { Counter, CounterOptions, CounterSource, Progress, SharedCounter, Status } from './api/types.js';
export { connect } from './remote/connect.js';
export { connectCounter, type RemoteCounter } from './remote/shared-counter.js';
