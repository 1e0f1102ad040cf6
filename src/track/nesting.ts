import type { Task } from '../api/backend.js';

/** Loops that merely run side by side look nested until they step, and must not be indented without end. */
const MAX_DEPTH = 8;

/** A tracked loop, as far as nesting goes. */
export interface Nest {
  readonly task: Task;
  /** Only loops that are shown in one place can nest. */
  readonly family: object;
  readonly startedAt: number;
  steppedAt: number;
  host: Nest | undefined;
  guests: Set<Nest> | undefined;
}

/** While this is the loop that steps, nothing can have started inside it, so a step costs one comparison. */
export const latest: { stepped: Nest | undefined } = { stepped: undefined };

/** The loops that are in a step, the oldest step first. */
const stepping = new Set<Nest>();
let innermost: Nest | undefined;
let moment = 0;

function canHost(nest: Nest, family: object): boolean {
  if (nest.task.isClosed) stepping.delete(nest);
  if (nest.family !== family || !stepping.has(nest)) return false;
  let depth = 0;
  for (let task: Task | undefined = nest.task; task; task = task.parent) depth++;
  return depth < MAX_DEPTH;
}

function lastToStepBefore(time: number, family: object): Nest | undefined {
  let found: Nest | undefined;
  for (const nest of stepping) {
    if (nest.steppedAt > time) break;
    if (canHost(nest, family)) found = nest;
  }
  return found;
}

function lodge(nest: Nest, host: Nest | undefined): void {
  nest.host?.guests?.delete(nest);
  nest.host = host;
  nest.task.isGuest = host !== undefined;
  if (host) {
    host.guests ??= new Set();
    host.guests.add(nest);
  }
}

/** A guest that outlives its host's step was not nested in it, though it may be in a step that is older still. */
function evictGuests(host: Nest): void {
  stepping.delete(host);
  if (!host.guests) return;
  for (const guest of host.guests) {
    lodge(guest, guest.task.isClosed ? undefined : lastToStepBefore(guest.startedAt, guest.family));
    if (!guest.task.isClosed) guest.task.moveUnder(guest.host?.task);
  }
}

/** The loop whose step a new loop seems to start in. */
export function currentHost(family: object): Nest | undefined {
  if (innermost === undefined || canHost(innermost, family)) return innermost;
  return innermost.family === family && !innermost.task.isClosed ? undefined : lastToStepBefore(moment, family);
}

export function startLoop(task: Task, family: object, host: Nest | undefined): Nest {
  const nest: Nest = { task, family, startedAt: ++moment, steppedAt: 0, host: undefined, guests: undefined };
  lodge(nest, host);
  latest.stepped = undefined;
  return nest;
}

export function beginStep(nest: Nest): void {
  latest.stepped = nest;
  if (nest.task.options.disable) return;
  evictGuests(nest);
  nest.steppedAt = ++moment;
  stepping.add(nest);
  innermost = nest;
}

export function endLoop(nest: Nest): void {
  evictGuests(nest);
  nest.host?.guests?.delete(nest);
  if (innermost === nest) innermost = nest.host ?? lastToStepBefore(moment, nest.family);
  latest.stepped = undefined;
}
