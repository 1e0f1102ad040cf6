// A notebook that is not trusted loses its scripts and style sheets. A table and `<progress>` stay.
import { cellsOf, FIGURES } from '../format/cells.js';
import type { TreeRow } from '../rows/snapshot-tree.js';

/** Mid-tones, which read on light and dark themes. */
const COLORS: Readonly<Record<string, string>> = {
  running: '#2188d9',
  done: '#1f9d4d',
  failed: '#e5484d',
  warned: '#b97a00',
  short: '#b97a00',
  paused: '#b97a00',
};
const CELL = 'padding:1px 8px 1px 0;border:0;vertical-align:top;background:none';

const escaped = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
const cell = (html: string, style = '', span = 1): string =>
  `<td colspan="${span}" style="${CELL};text-align:left;${style}">${html}</td>`;

function rowMarkup({ snapshot, depth }: TreeRow): string {
  const columns = cellsOf(snapshot);
  const { status, statusName, mark, label, fraction, note, hasReason, details } = columns;
  const color = COLORS[status] ?? 'gray';
  const markHtml = `<span role="img" aria-label="${statusName}" style="color:${color}">${mark}</span>`;
  const head = cell(`${markHtml} ${escaped(label)}`, `padding-left:${depth * 1.2}em`);
  const detailsHtml = details && `<div style="white-space:pre-wrap;color:${COLORS.failed}">${escaped(details)}</div>`;
  const noteHtml = `<span${hasReason && status !== 'done' ? ` style="color:${color}"` : ''}>${escaped(note)}</span>${detailsHtml}`;
  const figures = FIGURES.map((name) => escaped(columns[name]));
  if (fraction === null) {
    const text = [...figures.filter((figure) => figure !== ''), noteHtml].join(' &nbsp;');
    return head + cell(text, '', FIGURES.length + 2);
  }
  const name = escaped(label) || 'Progress';
  const bar = `<progress value="${fraction.toFixed(4)}" max="1" aria-label="${name}" style="width:16em;accent-color:${color}"></progress>`;
  return [
    head,
    cell(bar),
    ...figures.map((text) => cell(text, 'text-align:right;white-space:nowrap')),
    cell(noteHtml),
  ].join('');
}

/** The classes keep MathJax from reading `$` in users' text as a formula. */
export function tableMarkup(rows: readonly TreeRow[], footer: string): string {
  if (rows.length === 0) return '';
  const body = rows.map((row) => `<tr style="background:none">${rowMarkup(row)}</tr>`).join('');
  const table = `<table style="margin:0;border:0;color:inherit;table-layout:auto;font-family:monospace">${body}</table>`;
  return `<div class="tex2jax_ignore mathjax_ignore">${table}${footer}</div>`;
}
