// The server-sent events between `serveProgress()` and `mount()`. Pages and servers differ in age, so this can only grow.
//
// An unnamed event is a list of snapshots, which `update()` of any version can show. The first of a connection holds all
// that is kept, and each later one the open counters and the finished ones that are new.

/** Comes before a list, with the counts of the finished rows that are no longer kept. */
export const OMITTED_EVENT = 'omitted';
/** Keeps a proxy from closing a connection while no job runs, and tells the page that it still works. */
export const ALIVE_EVENT = 'alive';
export const ALIVE_MS = 25_000;
export const MAX_CLOSED_ROWS = 1000;
