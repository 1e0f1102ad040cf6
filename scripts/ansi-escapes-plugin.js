/**
 * ansi-escapes imports node:process, which makes a piped stdin non-blocking. Its imports become empty, and it is told
 * that it is in a browser, where it never reads them.
 */
export const ansiEscapesAlone = {
  name: 'ansi-escapes-alone',
  resolveId: (id, importer) =>
    importer?.includes('ansi-escapes') && /^node:|^environment$/.test(id) ? `\0${id}` : null,
  load(id) {
    if (id === '\0environment') return 'export const isBrowser = true;';
    return id.startsWith('\0node:') ? 'export default {};' : null;
  },
};
