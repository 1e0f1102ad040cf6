import type { Counter, CounterOptions } from '../api/types.js';
import type { Snapshot } from '../counter/snapshot.js';
import type { RowContext } from '../format/draw/row-context.js';
import { RowFormat } from '../format/row-format.js';
import type { Widget } from '../format/style/options.js';
import { Manager } from '../manager/manager.js';
import type { ManagerOptions } from '../manager/options.js';
import { cellWidth } from '../text/cells.js';
import { sanitize } from '../text/sanitize.js';

/** One command's row. It holds all that is needed, so that any command of the pipeline can draw it. */
export interface Entry {
  readonly pid: number;
  readonly position: number;
  readonly options: CounterOptions;
  readonly snapshot: Snapshot;
}

export const isOver = ({ snapshot }: Entry): boolean => snapshot.state !== 'running';

function isVisible(entry: Entry): boolean {
  const { delayMs = 0, leave } = entry.options;
  return entry.snapshot.elapsedMs >= delayMs && (leave !== false || !isOver(entry));
}

/** Draws the rows of a pipeline, by position and then from left to right. */
export class Roster {
  readonly #manager: Manager;
  readonly #entries = new Map<number, Entry>();
  readonly #rows: Counter[] = [];
  #shown: Entry[] = [];

  constructor(options: ManagerOptions) {
    this.#manager = new Manager(options);
  }

  put(entry: Entry): void {
    this.#entries.set(entry.pid, entry);
    this.#arrange();
  }

  /** A command that has gone without its last word leaves no row. */
  drop(pid: number): void {
    const entry = this.#entries.get(pid);
    if (entry && !isOver(entry)) this.#entries.delete(pid);
    this.#arrange();
  }

  /** Leaves the finished rows in the log. The others are for the next command to draw. */
  close(): void {
    for (const row of this.#rows) row.close();
    this.#shown = this.#shown.filter(isOver);
    for (const index of this.#shown.keys()) this.#manager.counter({ format: [this.#widget(index)] });
    this.#manager.stop();
  }

  #arrange(): void {
    this.#shown = [...this.#entries.values()]
      .filter(isVisible)
      .sort((a, b) => a.position - b.position || a.pid - b.pid);
    while (this.#rows.length > this.#shown.length) this.#rows.pop()?.close();
    while (this.#rows.length < this.#shown.length) {
      this.#rows.push(this.#manager.counter({ format: [this.#widget(this.#rows.length)], leave: false }));
    }
  }

  #widget(index: number): Widget {
    return {
      render: (_snapshot, _width, context) => {
        const entry = this.#shown[index];
        if (entry === undefined) return '';
        const { surface: viewport } = context as RowContext;
        const labels = this.#shown.map(({ snapshot }) => cellWidth(sanitize(snapshot.desc)));
        const labelWidth = labels.length > 1 ? Math.min(Math.max(...labels), Math.floor(viewport.columns / 3)) : 0;
        return new RowFormat(entry.options).render(entry.snapshot, viewport, 0, labelWidth);
      },
    };
  }
}
