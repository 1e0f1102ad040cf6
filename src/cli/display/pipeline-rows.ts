import type { Counter, CounterOptions } from '../../api/types.js';
import type { Snapshot } from '../../counter/snapshot.js';
import type { RowContext } from '../../format/draw/row-context.js';
import { drawLiveRows } from '../../format/live-rows.js';
import { RowFormat } from '../../format/row-format.js';
import type { Widget } from '../../format/style/options.js';
import { HeldWidths } from '../../format/table/held-widths.js';
import { Manager } from '../../manager/manager.js';
import type { ManagerOptions } from '../../manager/options.js';

/** All that another command needs to draw this one's row. It is sent as JSON, also to other versions. */
export interface CommandRow {
  readonly pid: number;
  readonly position: number;
  readonly options: CounterOptions;
  readonly snapshot: Snapshot;
}

export const hasEnded = ({ snapshot }: CommandRow): boolean => snapshot.state !== 'running';

function isVisible(row: CommandRow): boolean {
  const { delayMs = 0, leave } = row.options;
  return row.snapshot.elapsedMs >= delayMs && (leave !== false || !hasEnded(row));
}

/** Draws the rows of a pipeline, by position and then from left to right. */
export class PipelineRows {
  readonly #manager: Manager;
  readonly #byPid = new Map<number, CommandRow>();
  readonly #counters: Counter[] = [];
  readonly #widths = new HeldWidths();
  #shown: CommandRow[] = [];

  constructor(options: ManagerOptions) {
    this.#manager = new Manager(options);
  }

  set(row: CommandRow): void {
    this.#byPid.set(row.pid, row);
    this.#arrange();
  }

  /** A command that disconnects before it has sent its final row, as when it is killed, leaves none. */
  removeUnfinished(pid: number): void {
    const row = this.#byPid.get(pid);
    if (row && !hasEnded(row)) this.#byPid.delete(pid);
    this.#arrange();
  }

  /** Leaves the finished rows in the log. The others are for the next command to draw. */
  close(): void {
    for (const counter of this.#counters) counter.close();
    this.#shown = this.#shown.filter(hasEnded);
    for (const index of this.#shown.keys()) this.#manager.counter({ format: [this.#widget(index)] });
    this.#manager.stop();
  }

  #arrange(): void {
    this.#shown = [...this.#byPid.values()].filter(isVisible).sort((a, b) => a.position - b.position || a.pid - b.pid);
    while (this.#counters.length > this.#shown.length) this.#counters.pop()?.close();
    while (this.#counters.length < this.#shown.length) {
      this.#counters.push(this.#manager.counter({ format: [this.#widget(this.#counters.length)], leave: false }));
    }
  }

  #widget(index: number): Widget {
    return {
      render: (_snapshot, _width, context) => {
        const { surface: viewport, liveAt: now } = context as RowContext;
        const rows = this.#shown.map(({ options, snapshot }) => ({
          format: new RowFormat(options),
          snapshot,
          depth: 0,
          isTiming: false,
        }));
        const row = rows[index];
        if (row === undefined) return '';
        if (now === undefined) return row.format.render(row.snapshot, viewport);
        return drawLiveRows(rows, { viewport, now, hold: this.#widths.at(now), isFinal: false }).rows[index] as string;
      },
    };
  }
}
