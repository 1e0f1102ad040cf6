import type { FrameSource } from './copy-contract.js';

export const isLive = (source: FrameSource): boolean => source.settings.mode !== 'plain';

/** The rows for each manager of one terminal: what it wants if all fit, and at least an equal share if not. */
export function shareRoom(sources: readonly FrameSource[], capacity: number): number[] {
  const wants = sources.map((source) => (isLive(source) ? Math.min(source.wantedRows, capacity) : 0));
  let wantedByRest = wants.reduce((sum, want) => sum + want, 0);
  let waiting = sources.filter(isLive).length;
  let left = capacity;
  return sources.map((source, index) => {
    if (!isLive(source)) return 0;
    wantedByRest -= wants[index] as number;
    const share = Math.max(left - wantedByRest, Math.ceil(left / waiting--));
    const room = Math.min(share, source.settings.maxRows ?? share);
    left -= Math.min(room, wants[index] as number);
    return room;
  });
}
