// Each colour is mixed with the page's text colour, so it darkens on a light page and lightens on a dark one.
const tint = (color: string): string => `color-mix(in srgb, ${color} 72%, currentColor)`;
const DIM = 'var(--footlights-dim, color-mix(in srgb, currentColor 68%, transparent))';
const WARNED = `var(--footlights-warned, ${tint('#c98200')})`;

// Nothing is cut: a row's head, figures and note each go to the next line if they do not fit, and wrap there.
// Columns have widths of their own, and not a shared grid's, so that rows out of sight need no layout.
// The rows take any width and ask for none, so `::after` asks for one where the parent sizes itself to its content.
const CSS = `
.footlights {
  position: relative;
  width: 100%;
  font: var(--footlights-font, 0.875rem/1.7 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace);
}
.footlights-rows { container: footlights / inline-size; }
.footlights::after { content: ""; display: grid; grid-template-columns: minmax(0, 72ch); }
.footlights-row {
  --_color: var(--footlights-running, ${tint('#0b8fd9')});
  --_rate-room: calc(var(--_rate, 0ch) + 2ch);
  --_room: calc(100cqi - var(--_percentage, 0ch) - var(--_counts, 0ch) - var(--_time, 0ch) - var(--_rate-room) - 7.5ch);
  --_head: min(var(--_label), var(--footlights-label-width, max(36ch, 42cqi)), max(var(--_room) - 8ch, 20ch));
  --_indent: min(var(--_depth) * 2ch, 16cqi);
}
.footlights-cells {
  display: flex;
  flex-wrap: wrap;
  align-items: flex-start;
  column-gap: 2ch;
  padding-inline-start: calc(var(--_indent) + 2ch);
  white-space: pre-wrap;
  overflow-wrap: anywhere;
  content-visibility: auto;
  contain-intrinsic-height: auto 1lh;
  overflow-anchor: none;
}
.footlights-row[data-status="done"] { --_color: var(--footlights-done, ${tint('#17a34a')}); }
.footlights-row[data-status="failed"] { --_color: var(--footlights-failed, ${tint('#f03e3e')}); }
.footlights-row:is([data-status="warned"], [data-status="short"], [data-status="paused"]) {
  --_color: ${WARNED};
}
.footlights-row:is([data-status="pending"], [data-status="skipped"]) { --_color: ${DIM}; }
.footlights-row:is([data-status="pending"], [data-status="skipped"]) .footlights-label { color: ${DIM}; }
.footlights-head {
  display: flex;
  width: max(var(--_head) - var(--_indent), var(--_word) + 2.5ch, 6ch);
  margin-inline-start: -2ch;
}
.footlights-mark { flex: none; display: flex; align-items: center; width: 2ch; height: 1lh; color: var(--_color); }
.footlights-row[data-status="running"] .footlights-mark::before {
  content: "";
  box-sizing: border-box;
  width: 1.25ch;
  height: 1.25ch;
  border: 1.5px solid;
  border-right-color: transparent;
  border-radius: 50%;
  animation: footlights-turn 0.8s steps(10) infinite;
}
.footlights:is([data-crowded], [data-stale]) .footlights-head > .footlights-mark::before {
  animation: none;
  border-right-color: currentColor;
}
@keyframes footlights-turn { to { rotate: 1turn; } }
.footlights-label { min-width: 0; }
.footlights-bar {
  --_height: var(--footlights-bar-height, 0.4em);
  flex: none;
  appearance: none;
  width: var(--footlights-bar-width, clamp(6ch, var(--_room) - var(--_head), min(22cqi, 40ch)));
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
.footlights-figures { display: flex; flex-wrap: wrap; column-gap: 2ch; min-width: 0; }
.footlights-figures > span { text-align: end; }
.footlights-counts, .footlights-rate, .footlights-time, .footlights-omitted { color: ${DIM}; }
[data-bar] .footlights-percentage { margin-inline-start: -1ch; min-width: var(--_percentage); }
[data-bar] .footlights-counts { min-width: var(--_counts); }
[data-bar] .footlights-rate { min-width: var(--_rate); }
[data-bar] .footlights-time { min-width: var(--_time); }
.footlights-row:not([data-bar]) [data-empty], .footlights-note[data-empty], .footlights-bar[hidden] { display: none; }
.footlights-note { min-width: 0; }
.footlights-note > bdi, .footlights-label > bdi { display: block; width: fit-content; unicode-bidi: plaintext; }
:is([data-reason], [data-details]):not([data-status="done"]) .footlights-note { color: var(--_color); }
[data-details] .footlights-note { flex-basis: 100%; }
.footlights-news { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
.footlights-notice {
  display: none;
  position: sticky;
  top: 0;
  z-index: 1;
  padding-inline: 1ch;
  border-inline-start: 3px solid ${WARNED};
  color: CanvasText;
  background: color-mix(in srgb, #c98200 18%, Canvas);
}
[data-stale] > .footlights-notice { display: block; }
[data-stale] [data-status="running"] { --_color: ${DIM}; }
[data-stale] .footlights-row[data-status="running"] .footlights-mark::before { border-style: dotted; }
[data-stale] [data-status="running"] :is(.footlights-rate, .footlights-time) { visibility: hidden; }
@container footlights (width < 96ch) {
  .footlights-row { --_rate-room: 0ch; }
  [data-bar] .footlights-rate { display: none; }
}
@container footlights (width < 64ch) {
  .footlights-head { width: auto; }
  [data-bar] > .footlights-cells { contain-intrinsic-height: auto calc(2lh + 0.6em); }
  [data-bar] .footlights-figures { display: contents; }
  [data-bar] .footlights-figures > span { min-width: 0; margin: 0; }
  [data-bar] .footlights-figures > [data-empty] { display: none; }
  .footlights-bar { width: calc(100% + var(--_indent)); margin: 0.1em 0; margin-inline-start: calc(-1 * var(--_indent)); }
}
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
