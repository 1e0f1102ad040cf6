import { FIGURES, type RowCells } from '../format/cells.js';

/** A row steps out of its column before it breaks a word of up to this length. */
const MAX_WHOLE_WORD = 20;

export function addPart<Tag extends 'div' | 'span' | 'progress'>(
  parent: Element,
  tag: Tag,
  name: string,
): HTMLElementTagNameMap[Tag] {
  const element = parent.ownerDocument.createElement(tag);
  element.className = `footlights-${name}`;
  return parent.appendChild(element);
}

/** Adds a part that is placed in the page's direction, and returns the element for its text, which has its own. */
export function addText(parent: Element, tag: 'div' | 'span', name: string): HTMLElement {
  return addPart(parent, tag, name).appendChild(parent.ownerDocument.createElement('bdi'));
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

function setCell(element: Element, text: string): void {
  setText(element, text);
  element.parentElement?.toggleAttribute('data-empty', text === '');
}

/** The elements of one row. Users' text goes only into text nodes and attribute values. */
export class RowElement {
  readonly element: HTMLElement;
  readonly #mark: HTMLElement;
  readonly #label: HTMLElement;
  readonly #bar: HTMLProgressElement;
  readonly #figures: readonly (readonly [(typeof FIGURES)[number], HTMLElement])[];
  readonly #note: HTMLElement;
  #shown: RowCells | undefined;
  #depth = -1;

  constructor(list: Element, onSight: (isInSight: boolean) => void) {
    // The browser keeps the scroll position by an element in sight, and after a jump it cannot go by one whose layout
    // was skipped. So only the cells are skipped, and the row around them is the anchor.
    this.element = addPart(list, 'div', 'row');
    const row = addPart(this.element, 'div', 'cells');
    row.addEventListener('contentvisibilityautostatechange', (event) =>
      onSight(!(event as ContentVisibilityAutoStateChangeEvent).skipped),
    );
    const head = addPart(row, 'span', 'head');
    this.element.setAttribute('role', 'listitem');
    this.#mark = addPart(head, 'span', 'mark');
    this.#label = addText(head, 'span', 'label');
    const figures = addPart(row, 'span', 'figures');
    this.#bar = addPart(figures, 'progress', 'bar');
    this.#figures = FIGURES.map((name) => [name, addText(figures, 'span', name)]);
    this.#note = addText(row, 'span', 'note');
  }

  show(cells: RowCells, depth: number): void {
    const shown = this.#shown;
    const { fraction, percentage, counts, note, details } = cells;
    this.#shown = cells;
    if (depth !== this.#depth) {
      this.#depth = depth;
      this.element.style.setProperty('--_depth', String(depth));
      this.element.setAttribute('aria-level', String(depth + 1));
    }
    const isSameKind = shown?.status === cells.status && (shown.fraction === null) === (fraction === null);
    if (!isSameKind || shown.label !== cells.label || shown.hasReason !== cells.hasReason) this.#showKind(cells);
    for (const [name, element] of this.#figures) if (cells[name] !== shown?.[name]) setCell(element, cells[name]);
    if (note !== shown?.note || details !== shown.details) {
      setCell(this.#note, note && details ? `${note}\n${details}` : note || details);
      this.element.toggleAttribute('data-details', details !== '');
    }
    this.#bar.parentElement?.toggleAttribute(
      'data-empty',
      FIGURES.every((name) => cells[name] === ''),
    );
    if (fraction === null) return;
    if (fraction !== shown?.fraction) this.#bar.value = fraction;
    setAttribute(this.#bar, 'aria-valuetext', `${percentage}, ${counts}`);
  }

  #showKind({ status, statusName, mark, label, fraction, hasReason }: RowCells): void {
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
    const longestWord = label.split(' ').reduce((most, word) => Math.max(most, word.length), 0);
    this.element.style.setProperty('--_word', `${Math.min(longestWord, MAX_WHOLE_WORD)}ch`);
    setAttribute(this.#bar, 'aria-label', name);
    this.#bar.hidden = fraction === null;
  }
}
