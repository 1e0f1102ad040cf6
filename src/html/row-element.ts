import { type Columns, FIGURES } from '../view/columns.js';

export function addPart<Tag extends 'div' | 'span' | 'progress'>(
  parent: Element,
  tag: Tag,
  name: string,
): HTMLElementTagNameMap[Tag] {
  const element = parent.ownerDocument.createElement(tag);
  element.className = `footlights-${name}`;
  return parent.appendChild(element);
}

function setAttribute(element: Element, name: string, value: string | null): void {
  if (value === null) element.removeAttribute(name);
  else if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

/** Changing a text node is cheaper than replacing it, and keeps a selection. */
export function setText(element: Element, text: string): void {
  const node = element.firstChild;
  if (node === null || text === '') element.textContent = text;
  else if (node.nodeValue !== text) node.nodeValue = text;
}

/** The elements of one row. Users' text goes only into text nodes and attribute values. */
export class RowElement {
  readonly element: HTMLElement;
  readonly #mark: HTMLElement;
  readonly #label: HTMLElement;
  readonly #bar: HTMLProgressElement;
  readonly #texts: readonly (readonly [(typeof FIGURES)[number] | 'note', HTMLElement])[];
  #shown: Columns | undefined;
  #depth = -1;

  constructor(list: Element) {
    const row = addPart(list, 'div', 'row');
    const head = addPart(row, 'span', 'head');
    row.setAttribute('role', 'listitem');
    this.element = row;
    this.#mark = addPart(head, 'span', 'mark');
    this.#label = addPart(head, 'span', 'label');
    this.#bar = addPart(row, 'progress', 'bar');
    this.#texts = [...FIGURES, 'note' as const].map((name) => [name, addPart(row, 'span', name)]);
  }

  show(columns: Columns, depth: number): void {
    const shown = this.#shown;
    const { fraction, percentage, counts } = columns;
    this.#shown = columns;
    if (depth !== this.#depth) {
      this.#depth = depth;
      this.element.style.setProperty('--_depth', String(depth));
      this.element.setAttribute('aria-level', String(depth + 1));
    }
    const isSameKind = shown?.status === columns.status && (shown.fraction === null) === (fraction === null);
    if (!isSameKind || shown.label !== columns.label || shown.hasReason !== columns.hasReason) this.#showKind(columns);
    for (const [name, element] of this.#texts) if (columns[name] !== shown?.[name]) setText(element, columns[name]);
    if (fraction === null) return;
    if (fraction !== shown?.fraction) this.#bar.value = fraction;
    setAttribute(this.#bar, 'aria-valuetext', `${percentage}, ${counts}`);
  }

  #showKind({ status, statusName, mark, label, fraction, hasReason }: Columns): void {
    const name = label || 'Progress';
    const isRunning = status === 'running';
    setAttribute(this.element, 'data-status', status);
    setAttribute(this.element, 'data-bar', fraction === null ? null : '');
    setAttribute(this.element, 'data-reason', hasReason ? '' : null);
    // Where there is no bar, the spinner is what tells a screen reader that work goes on.
    const isIndicator = isRunning && fraction === null;
    setAttribute(this.#mark, 'role', isIndicator ? 'progressbar' : 'img');
    setAttribute(this.#mark, 'aria-label', isIndicator ? name : statusName);
    setText(this.#mark, isRunning ? '' : mark);
    setText(this.#label, label);
    setAttribute(this.#label, 'title', label || null);
    setAttribute(this.#bar, 'aria-label', name);
    this.#bar.hidden = fraction === null;
  }
}
