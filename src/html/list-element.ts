import { type Columns, columnsOf, FIGURES } from '../view/columns.js';
import { type CounterTree, hasFailed, isOpen, omittedText } from '../view/counter-tree.js';
import { addPart, RowElement, setText } from './row-element.js';
import { adoptStyles } from './styles.js';

const MAX_NEWS = 3;
/** From here on are the East Asian scripts and most emoji, which take two columns. */
const WIDE = /[\u2e80-\ud7ff\uf900-\ufaff\uff00-\uff60]/g;

const widthOf = (text: string): number => text.length + (text.match(WIDE)?.length ?? 0);

/** The elements of a whole view. Rows are changed in place, and moved only when their order changes. */
export class ListElement {
  readonly element: HTMLElement;
  readonly #list: HTMLElement;
  readonly #omitted: HTMLElement;
  /** What a screen reader says unasked. */
  readonly #news: HTMLElement;
  readonly #widths = new Map<string, number>();
  #rows = new Map<number, { readonly row: RowElement; readonly isOpen: boolean }>();

  constructor(parent: Element) {
    this.element = parent.appendChild(parent.ownerDocument.createElement('div'));
    this.element.className = 'footlights';
    this.#list = addPart(this.element, 'div', 'rows');
    this.#list.setAttribute('role', 'list');
    this.#list.setAttribute('aria-label', 'Progress');
    this.#omitted = addPart(this.element, 'div', 'omitted');
    this.#news = addPart(this.element, 'div', 'news');
    this.#news.setAttribute('role', 'status');
  }

  show(tree: CounterTree): void {
    // The element may have been moved to a shadow root since the last time.
    adoptStyles(this.element);
    const rows = tree.rows();
    const before = this.#rows;
    const ids = new Set(rows.map(({ snapshot }) => snapshot.id));
    for (const [id, { row }] of before) if (!ids.has(id)) row.element.remove();
    this.#rows = new Map();
    const news: string[] = [];
    let previous: Element | undefined;
    for (const { snapshot, depth } of rows) {
      const known = before.get(snapshot.id);
      const row = known?.row ?? new RowElement(this.#list);
      const place = previous ? previous.nextSibling : this.#list.firstChild;
      if (place !== row.element) this.#list.insertBefore(row.element, place);
      previous = row.element;
      const columns = columnsOf(snapshot);
      row.show(columns, depth);
      this.#makeRoom(columns, depth);
      this.#rows.set(snapshot.id, { row, isOpen: isOpen(snapshot) });
      const hasEnded = !isOpen(snapshot) && known?.isOpen !== false;
      if (hasEnded && (depth === 0 || hasFailed(snapshot))) news.push(`${columns.label} ${columns.statusName}.`);
    }
    setText(this.#omitted, omittedText(tree.omitted));
    if (news.length > 0) setText(this.#news, news.slice(-MAX_NEWS).join(' '));
    if (rows.length > 0) return;
    this.#widths.clear();
    this.element.removeAttribute('style');
    setText(this.#news, '');
  }

  /** Columns grow and do not shrink, so that the bars hold still. */
  #makeRoom(columns: Columns, depth: number): void {
    this.#grow('label', 2 * (depth + 1) + widthOf(columns.label) + 0.5);
    if (columns.fraction === null) return;
    for (const name of FIGURES) this.#grow(name, Math.max(4, widthOf(columns[name])));
  }

  #grow(column: string, width: number): void {
    if (width <= (this.#widths.get(column) ?? 0)) return;
    this.#widths.set(column, width);
    this.element.style.setProperty(`--_${column}`, `${width}ch`);
  }
}
