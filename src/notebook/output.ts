import type { Snapshot } from '../counter/snapshot.js';
import { layOutText } from '../format/text-table.js';
import { omittedText, SnapshotTree } from '../rows/snapshot-tree.js';
import type { Kernel } from './kernel.js';
import { tableMarkup } from './markup.js';

const MAX_ROWS = 50;

/** One output of a cell, which is changed in place. The notebook saves what it last held. */
export class Output {
  readonly openIds: Set<number> = new Set();
  /** When it was last brought up to date. Never, at first. */
  drawnAt: number = Number.NEGATIVE_INFINITY;
  readonly #kernel: Kernel;
  readonly #tree = new SnapshotTree(MAX_ROWS);
  /** A saved notebook may hold the outputs of an earlier kernel. */
  readonly #id = `footlights-${crypto.randomUUID()}`;
  #html = '';
  #isCreated = false;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  update(counters: readonly Snapshot[]): void {
    this.#tree.update(counters);
  }

  draw(now: number): void {
    this.drawnAt = now;
    const selection = this.#tree.select(MAX_ROWS);
    const html = tableMarkup(selection.rows, omittedText(selection.omitted));
    if (html === this.#html) return;
    this.#html = html;
    const data = { 'text/html': html, 'text/plain': layOutText(selection) };
    const type = this.#isCreated ? 'update_display_data' : 'display_data';
    this.#isCreated = true;
    this.#kernel.send(type, { data, metadata: {}, transient: { display_id: this.#id } });
  }
}
