import { describe } from '../support/checks.js';
import { suggest } from '../support/nearest.js';

export function checkSegment(name: unknown, segments: ReadonlyMap<string, unknown> | undefined): void {
  if (segments?.has(name as string)) return;
  const hint = segments?.size ? suggest(String(name), segments.keys()) : ' Name it in the "segments" option.';
  throw new TypeError(`footlights: this counter has no segment ${describe(name)}.${hint}`);
}
