import type { CounterModel } from '../../counter/counter-model.js';
import type { Output } from '../../counter/model-types.js';
import { aCount, checkOptions, refuse } from '../../support/checks.js';
import { messageOf } from '../../support/warn.js';
import type { TailOptions, TailSource } from '../types.js';
import { MaskFilter } from './mask-filter.js';
import { OutputParser } from './output-parser.js';
import { type OutputLine, OutputScreen } from './output-screen.js';

export const DEFAULT_HEIGHT = 3;
/** This many lines are kept for the log, in case the counter fails. */
const KEPT_LINES = 20;

type NodeSource = Extract<TailSource, { on: unknown }>;
type WebSource = Exclude<TailSource, NodeSource>;

/** The last lines of all the streams that one counter follows. Blank lines are left out. */
class Tail implements Output {
  height = DEFAULT_HEIGHT;
  readonly #model: CounterModel;
  /** From the streams that are no longer followed. */
  #ended: OutputLine[] = [];
  readonly #sources = new Map<TailSource, { screen: OutputScreen; leave: () => void }>();

  constructor(model: CounterModel) {
    this.#model = model;
  }

  get lines(): string[] {
    const open = [...this.#sources.values()].flatMap(({ screen }) => screen.lines(true));
    return this.#withEnded(open).map(({ text }) => text);
  }

  follow(source: TailSource): void {
    if (this.#sources.has(source)) return;
    const screen = new OutputScreen(() => this.#capacity);
    const [decoder, masks, parser] = [new TextDecoder(), new MaskFilter(), new OutputParser(screen)];
    const write = (chunk: unknown): void => {
      const isShown = this.#sources.has(source);
      if (!isShown && !masks.isPassingOn) return;
      const text = masks.write(textOf(chunk, decoder));
      if (!isShown) return;
      parser.write(text);
      this.#model.notify('text');
    };
    const keepLines = (): void => {
      if (this.#sources.delete(source)) this.#ended = this.#withEnded(screen.lines(false));
    };
    const end = (): void => {
      detach?.();
      parser.write(masks.write(decoder.decode()) + masks.endLine());
      keepLines();
    };
    const detach = 'on' in source ? listen(source, write, end) : void read(source.getReader(), write).then(end, end);
    // A secret must be masked even if it is named, or its line ends, after the row has gone.
    this.#sources.set(source, { screen, leave: masks.isPassingOn ? keepLines : end });
  }

  /** The streams go on flowing, so that a child that still writes is not held up. */
  close(): void {
    for (const { leave } of this.#sources.values()) leave();
  }

  get #capacity(): number {
    return Math.max(KEPT_LINES, this.height);
  }

  #withEnded(lines: readonly OutputLine[]): OutputLine[] {
    return [...this.#ended, ...lines].sort((a, b) => a.writtenAt - b.writtenAt).slice(-this.#capacity);
  }
}

function textOf(chunk: unknown, decoder: InstanceType<typeof TextDecoder>): string {
  if (ArrayBuffer.isView(chunk)) return decoder.decode(chunk as Uint8Array, { stream: true });
  return typeof chunk === 'string' ? chunk : `${messageOf(chunk)}\n`;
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
