import type { CounterModel } from '../../counter/counter-model.js';
import type { Output } from '../../counter/model-types.js';
import { aCount, checkOptions, refuse } from '../../support/checks.js';
import { messageOf } from '../../support/warn.js';
import type { TailOptions, TailSource } from '../types.js';
import { LineSplitter } from './line-splitter.js';

const DEFAULT_HEIGHT = 3;
/** This many lines are kept for the log, in case the counter fails. */
const KEPT_LINES = 20;

type NodeSource = Extract<TailSource, { on: unknown }>;
type WebSource = Exclude<TailSource, NodeSource>;

/** The last lines of all the streams that one counter follows. Blank lines are left out. */
class Tail implements Output {
  height = DEFAULT_HEIGHT;
  readonly #model: CounterModel;
  readonly #ended: string[] = [];
  /** The streams that are followed, each with what stops listening to it. */
  readonly #sources = new Map<TailSource, { splitter: LineSplitter; detach?: () => void }>();

  constructor(model: CounterModel) {
    this.#model = model;
  }

  get lines(): string[] {
    const open = Array.from(this.#sources.values(), ({ splitter }) => splitter.current.trimEnd());
    return [...this.#ended, ...open.filter((line) => line !== '')].slice(-this.#capacity);
  }

  follow(source: TailSource): void {
    if (this.#sources.has(source)) return;
    const splitter = new LineSplitter((line) => this.#add(line.trimEnd()));
    const write = (chunk: unknown): void => {
      if (!this.#sources.has(source)) return;
      splitter.write(
        typeof chunk === 'string' || ArrayBuffer.isView(chunk) ? (chunk as string) : `${messageOf(chunk)}\n`,
      );
      this.#model.notify('text');
    };
    const end = (): void => this.#leave(source);
    const detach = 'on' in source ? listen(source, write, end) : void read(source.getReader(), write).then(end, end);
    this.#sources.set(source, { splitter, detach });
  }

  /** The streams go on flowing, so that a child that still writes is not held up. */
  close(): void {
    for (const source of this.#sources.keys()) this.#leave(source);
  }

  get #capacity(): number {
    return Math.max(KEPT_LINES, this.height);
  }

  #leave(source: TailSource): void {
    const followed = this.#sources.get(source);
    this.#sources.delete(source);
    followed?.detach?.();
    followed?.splitter.end();
  }

  #add(line: string): void {
    if (line !== '' && this.#ended.push(line) > this.#capacity) this.#ended.shift();
  }
}

/** A 'data' listener sees each chunk that any reader takes. Errors stay the program's to handle. */
function listen(source: NodeSource, write: (chunk: unknown) => void, end: () => void): () => void {
  source.on('data', write);
  source.on('end', end);
  return () => {
    source.off('data', write);
    source.off('end', end);
  };
}

async function read(reader: ReturnType<WebSource['getReader']>, write: (chunk: unknown) => void): Promise<void> {
  for (let next = await reader.read(); !next.done; next = await reader.read()) write(next.value);
}

export function tail(model: CounterModel, source: TailSource, given: unknown): void {
  const { lines } = checkOptions<TailOptions>('tail', given, { lines: aCount });
  const { on, getReader } = (source ?? {}) as Partial<NodeSource & WebSource>;
  if (typeof on !== 'function' && typeof getReader !== 'function') {
    refuse('what tail() shows', 'a readable stream, such as the stdout of a child with piped stdio', source);
  }
  const own = model.output instanceof Tail && !model.isClosed ? model.output : new Tail(model);
  own.height = lines ?? own.height;
  own.follow(source);
  if (model.isClosed) own.close();
  else model.output = own;
}
