import type { Snapshot } from '../counter/snapshot.js';
import { cellsOf, FIGURES, type RowCells } from '../format/cells.js';
import { hasFailed, isOpen } from '../rows/outcome.js';
import { type Omitted, omittedText, type SnapshotTree, type TreeRow } from '../rows/snapshot-tree.js';
import { addPart, addText, RowElement, setText } from './row-element.js';
import { adoptStyles } from './styles.js';

interface Item {
  readonly rowElement: RowElement;
  row: TreeRow;
  isOutOfSight: boolean;
}

const CATCH_UP_MS = 100;
const CATCH_UP_ROWS = 100;
const MAX_NEWS = 3;
/** Each turning spinner is a layer to composite, and dozens of them cost more than all the rest. */
const MAX_SPINNERS = 8;
/** From here on are the East Asian scripts and most emoji, which take two columns. */
const WIDE = /[\u2e80-\ud7ff\uf900-\ufaff\uff00-\uff60]/g;

const widthOf = (text: string): number => text.length + (text.match(WIDE)?.length ?? 0);

/** A row's outcome after its path, since a listener cannot see what it is indented under. */
function newsOf(path: readonly Snapshot[]): string {
  const rows = path.map(cellsOf);
  return `${rows.map(({ label }) => label).join(', ')} ${rows.at(-1)?.statusName}.`;
}

/** The elements of a whole view. Rows are changed in place, and moved only when their order changes. */
export class ListElement {
  readonly element: HTMLElement;
  readonly #notice: HTMLElement;
  readonly #list: HTMLElement;
  readonly #omitted: HTMLElement;
  /** What a screen reader says unasked. */
  readonly #news: HTMLElement;
  readonly #widths = new Map<string, number>();
  readonly #items = new Map<number, Item>();
  /** Rows out of sight whose elements are behind, those that have waited longest first. */
  readonly #behind = new Set<Item>();
  #isCatchingUp = false;

  constructor(parent: Element) {
    this.element = parent.appendChild(parent.ownerDocument.createElement('div'));
    this.element.className = 'footlights';
    this.#notice = addText(this.element, 'div', 'notice');
    this.#list = addPart(this.element, 'div', 'rows');
    this.#list.setAttribute('role', 'list');
    this.#list.setAttribute('aria-label', 'Progress');
    this.#omitted = addText(this.element, 'div', 'omitted');
    this.#news = addPart(this.element, 'div', 'news');
    this.#news.setAttribute('role', 'status');
  }

  /** While there is a notice the rows may be out of date, so nothing moves. */
  showNotice(notice: string): void {
    if (notice === this.#notice.textContent) return;
    adoptStyles(this.element);
    this.element.toggleAttribute('data-stale', notice !== '');
    if (notice !== '' || this.#news.textContent === this.#notice.textContent) setText(this.#news, notice);
    setText(this.#notice, notice);
  }

  /** A sender that leaves rows out has its own count of them. */
  show(tree: SnapshotTree, omitted: Omitted = tree.omitted): void {
    // The element may have been moved to a shadow root since the last time.
    adoptStyles(this.element);
    const rows = tree.rows();
    const ids = new Set(rows.map(({ snapshot }) => snapshot.id));
    for (const [id, item] of this.#items) if (!ids.has(id)) this.#remove(id, item);
    const news: Snapshot[][] = [];
    const path: Snapshot[] = [];
    let previous: Element | undefined;
    for (const row of rows) {
      const { snapshot, depth } = row;
      path.splice(depth, path.length, snapshot);
      const known = this.#items.get(snapshot.id);
      const item = known ?? this.#add(row);
      const { element } = item.rowElement;
      const place = previous ? previous.nextSibling : this.#list.firstChild;
      if (place !== element) this.#list.insertBefore(element, place);
      previous = element;
      const before = known?.row;
      item.row = row;
      if (before?.snapshot === snapshot && before.depth === depth) continue;
      if (item.isOutOfSight && before?.snapshot.state === snapshot.state) {
        this.#behind.add(item);
        continue;
      }
      this.#draw(item);
      const hasEnded = !isOpen(snapshot) && before?.snapshot.state !== snapshot.state;
      if (hasEnded && (depth === 0 || hasFailed(snapshot))) news.push([...path]);
    }
    this.#catchUpSoon();
    const running = rows.filter(({ snapshot }) => snapshot.state === 'running');
    this.element.toggleAttribute('data-crowded', running.length > MAX_SPINNERS);
    setText(this.#omitted, omittedText(omitted));
    if (news.length > 0) setText(this.#news, news.slice(-MAX_NEWS).map(newsOf).join(' '));
    if (rows.length > 0) return;
    this.#widths.clear();
    this.element.removeAttribute('style');
    setText(this.#news, '');
  }

  #add(row: TreeRow): Item {
    const rowElement = new RowElement(this.#list, (isInSight) => {
      item.isOutOfSight = !isInSight;
      if (this.#behind.has(item)) this.#draw(item);
    });
    const item: Item = { rowElement, row, isOutOfSight: false };
    this.#items.set(row.snapshot.id, item);
    return item;
  }

  #remove(id: number, item: Item): void {
    item.rowElement.element.remove();
    this.#items.delete(id);
    this.#behind.delete(item);
  }

  #draw(item: Item): void {
    const { snapshot, depth } = item.row;
    const cells = cellsOf(snapshot);
    this.#behind.delete(item);
    item.rowElement.show(cells, depth);
    this.#makeRoom(cells, depth);
  }

  /** Screen readers and a search of the page reach rows out of sight too, so those follow, a few at a time. */
  #catchUpSoon(): void {
    if (this.#isCatchingUp || this.#behind.size === 0) return;
    this.#isCatchingUp = true;
    setTimeout(() => {
      this.#isCatchingUp = false;
      for (const item of [...this.#behind].slice(0, CATCH_UP_ROWS)) this.#draw(item);
      this.#catchUpSoon();
    }, CATCH_UP_MS);
  }

  /** Columns grow and do not shrink, so that the bars hold still. */
  #makeRoom(cells: RowCells, depth: number): void {
    this.#grow('label', 2 * (depth + 1) + widthOf(cells.label) + 0.5);
    if (cells.fraction === null) return;
    for (const name of FIGURES) this.#grow(name, Math.max(4, widthOf(cells[name])));
  }

  #grow(column: string, width: number): void {
    if (width <= (this.#widths.get(column) ?? 0)) return;
    this.#widths.set(column, width);
    this.element.style.setProperty(`--_${column}`, `${width}ch`);
  }
}
