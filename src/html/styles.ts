// Each colour is mixed with the page's text colour, so it darkens on a light page and lightens on a dark one.
const tint = (color: string): string => `color-mix(in srgb, ${color} 72%, currentColor)`;
const DIM = 'var(--footlights-dim, color-mix(in srgb, currentColor 68%, transparent))';

// Columns have widths of their own, and not a shared grid's, so that rows out of sight need no layout.
const CSS = `
.footlights {
  container: footlights / inline-size;
  position: relative;
  width: 100%;
  font: var(--footlights-font, 0.875rem/1.7 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace);
}
.footlights-row {
  --_color: var(--footlights-running, ${tint('#0b8fd9')});
  display: flex;
  align-items: flex-start;
  column-gap: 2ch;
  padding-inline-start: 2ch;
  white-space: pre;
  content-visibility: auto;
  contain-intrinsic-height: auto 1lh;
}
.footlights-row[data-status="done"] { --_color: var(--footlights-done, ${tint('#17a34a')}); }
.footlights-row[data-status="failed"] { --_color: var(--footlights-failed, ${tint('#f03e3e')}); }
.footlights-row:is([data-status="warned"], [data-status="short"], [data-status="paused"]) {
  --_color: var(--footlights-warned, ${tint('#c98200')});
}
.footlights-row:is([data-status="pending"], [data-status="skipped"]) { --_color: ${DIM}; }
.footlights-row:is([data-status="pending"], [data-status="skipped"]) .footlights-label { color: ${DIM}; }
.footlights-head {
  flex: none;
  display: flex;
  box-sizing: border-box;
  width: min(var(--_label), var(--footlights-label-width, 36ch), 42cqi);
  margin-inline-start: -2ch;
  padding-inline-start: min(var(--_depth) * 2ch, 16cqi);
}
.footlights-mark { flex: none; display: flex; align-items: center; width: 2ch; height: 1lh; color: var(--_color); }
[data-status="running"] > * > .footlights-mark::before {
  content: "";
  box-sizing: border-box;
  width: 1.25ch;
  height: 1.25ch;
  border: 1.5px solid;
  border-right-color: transparent;
  border-radius: 50%;
  animation: footlights-turn 0.8s steps(10) infinite;
}
[data-crowded] .footlights-head > .footlights-mark::before { animation: none; border-right-color: currentColor; }
@keyframes footlights-turn { to { rotate: 1turn; } }
.footlights-label { overflow: hidden; text-overflow: ellipsis; }
.footlights-bar {
  --_height: var(--footlights-bar-height, 0.4em);
  flex: none;
  appearance: none;
  width: var(--footlights-bar-width, clamp(6ch, 22cqi, 40ch));
  height: var(--_height);
  margin: calc((1lh - var(--_height)) / 2) 0 0;
  border: 0;
  border-radius: var(--_height);
  overflow: hidden;
  background: var(--footlights-track, color-mix(in srgb, currentColor 16%, transparent));
}
.footlights-bar::-webkit-progress-bar { background: none; }
.footlights-bar::-webkit-progress-value { background: var(--_color); }
.footlights-bar::-moz-progress-bar { background: var(--_color); }
.footlights-percentage, .footlights-counts, .footlights-rate, .footlights-time { flex: none; text-align: end; }
.footlights-counts, .footlights-rate, .footlights-time, .footlights-omitted { color: ${DIM}; }
.footlights-percentage { margin-inline-start: -1ch; min-width: var(--_percentage); }
.footlights-counts { min-width: var(--_counts); }
.footlights-rate { min-width: var(--_rate); }
.footlights-time { min-width: var(--_time); }
.footlights-row:not([data-bar]) > :not(.footlights-head) { min-width: 0; }
.footlights-row:not([data-bar]) > :empty, .footlights-note:empty, .footlights-bar[hidden] { display: none; }
.footlights-note { flex: 1; min-width: 0; overflow: hidden; text-overflow: ellipsis; }
.footlights-row[data-reason] { flex-wrap: wrap; }
[data-reason] > .footlights-note { flex-basis: 10ch; white-space: pre-wrap; overflow-wrap: anywhere; }
[data-reason]:not([data-status="done"]) > .footlights-note { color: var(--_color); }
.footlights-news { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
@container footlights (width < 96ch) { .footlights-rate { display: none; } }
@container footlights (width < 76ch) { [data-bar] > .footlights-counts { display: none; } }
@container footlights (width < 48ch) { [data-bar] > .footlights-time { display: none; } }
@media (prefers-reduced-motion: reduce) { .footlights-mark::before { animation: none !important; } }
@media (forced-colors: active) { .footlights-bar { appearance: auto; } }
`;

const sheets = new WeakMap<Document, CSSStyleSheet>();

/** Gives the document or shadow root that holds `element` our styles. A strict CSP would refuse a `<style>`. */
export function adoptStyles(element: Element): void {
  const page = element.ownerDocument;
  const root = (element.isConnected ? element.getRootNode() : page) as Document | ShadowRoot;
  // Test doubles of the DOM, such as jsdom, have no adopted sheets.
  if (!root.adoptedStyleSheets || !page.defaultView) return;
  let sheet = sheets.get(page);
  if (sheet === undefined) {
    sheet = new page.defaultView.CSSStyleSheet();
    sheet.replaceSync(CSS);
    sheets.set(page, sheet);
  }
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [sheet, ...root.adoptedStyleSheets];
}
