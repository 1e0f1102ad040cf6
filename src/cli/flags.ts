/** How a flag's value is read. The kinds that end in `switch` may stand without one. */
export type Kind = 'switch' | 'text-switch' | 'number-switch' | 'text' | 'whole' | 'number' | 'amount' | 'bytes';

export interface Flag {
  readonly kind: Kind;
  /** What the value is called in the help. */
  readonly value?: string;
  readonly help: string;
  /** True for those of tqdm's options that a TQDM_ variable can set. */
  readonly inEnvironment?: boolean;
}

const option = (kind: Kind, value: string | undefined, help: string): Flag => ({
  kind,
  value,
  help,
  inEnvironment: true,
});
const needless = (kind: Kind, value: string | undefined, why: string): Flag =>
  option(kind, value, `No effect: ${why}.`);

export const FLAGS = {
  bytes: { kind: 'switch', help: 'Count bytes in place of lines.' },
  delim: {
    kind: 'bytes',
    value: 'TEXT',
    help: 'What ends an item. Knows \\n, \\r, \\t, \\0, \\xHH and \\\\. Default \\n.',
  },
  update: { kind: 'switch', help: 'Add the number on each line to the count.' },
  update_to: { kind: 'switch', help: 'Set the count to the number on each line.' },
  null: { kind: 'switch', help: 'Discard the input.' },
  tee: { kind: 'switch', help: 'Copy the input to stderr too.' },
  buf_size: { kind: 'amount', value: 'BYTES', help: 'The most to read at once. Default 64K.' },
  rate_limit: { kind: 'amount', value: 'N', help: 'Pass at most N of what is counted each second, such as 50 or 2M.' },
  numeric: { kind: 'switch', help: 'Print whole percentages in place of the row, or counts if there is no total.' },
  plain_interval: { kind: 'number', value: 'SECONDS', help: 'The time between plain lines, as in a log. Default 10.' },
  run: { kind: 'text', value: 'COMMAND...', help: 'Run all that follows as a step, with the rows of its descendants.' },
  tail: {
    kind: 'whole',
    value: 'N',
    help: 'With --run: show N lines of output under the row, and keep them if it fails.',
  },
  watch: { kind: 'text', value: 'FILE', help: "Show a job's rows from the events in FILE." },
  desc: option('text', 'TEXT', 'The label.'),
  total: option('amount', 'N', 'The expected count, such as 5000 or 1.5G.'),
  initial: option('amount', 'N', 'The count to start from.'),
  unit: option('text', 'TEXT', 'What is counted. Default it, or B with --bytes.'),
  unit_scale: option('number-switch', '[N]', 'Show 1.50k for 1500, or multiply counts by N.'),
  unit_divisor: option('number', 'N', 'The step between k, M and G. Default 1000, or 1024 with --bytes.'),
  bar_format: option('text', 'TEMPLATE', 'The row, such as {l_bar}{bar}{r_bar}.'),
  postfix: option('text', 'TEXT', 'Text after the rate.'),
  colour: option('text', 'COLOUR', 'The colour of the bar: a name or #rrggbb.'),
  ascii: option('text-switch', '[CHARS]', 'Draw in ASCII, or with these characters from empty to full.'),
  ncols: option('whole', 'N', 'The widest the row may be. 0 shows the figures without a bar.'),
  nrows: option('whole', 'N', 'The most rows that a pipeline takes.'),
  position: option('whole', 'N', 'The place of this row among those of a pipeline, from 0.'),
  leave: option('switch', undefined, 'Keep the row at the end. Default True.'),
  delay: option('number', 'SECONDS', 'Show nothing until this time has passed.'),
  mininterval: option('number', 'SECONDS', 'The least time between two frames. Default 0.1.'),
  smoothing: option('number', 'N', 'A fading average: from 0, the plain one, to 1, the latest rate.'),
  disable: option('switch', undefined, 'Show nothing. With None, only when stderr is no terminal.'),
  maxinterval: needless('number', 'SECONDS', 'frames follow the clock'),
  miniters: needless('number', 'N', 'frames follow the clock'),
  dynamic_ncols: needless('switch', undefined, 'the row always follows the terminal'),
  write_bytes: needless('switch', undefined, 'the data is always bytes'),
  lock_args: needless('text', 'TEXT', 'there is no lock to wait for'),
  log: { kind: 'text', value: 'LEVEL', help: 'No effect: there is no debug log.' },
  completion: { kind: 'text', value: 'SHELL', help: 'Print the completion script for bash, zsh or fish.' },
  comppath: { kind: 'text', value: 'DIR', help: 'Write the bash completion script into DIR.' },
  manpath: { kind: 'text', value: 'DIR', help: 'Write the man page into DIR.' },
  help: { kind: 'switch', help: 'Print the help. Also -h.' },
  version: { kind: 'switch', help: 'Print the version. Also -v.' },
} as const satisfies Record<string, Flag>;

export const needsValue = ({ kind }: Flag): boolean => !kind.endsWith('switch');

export type FlagName = keyof typeof FLAGS;

export const FLAG_LIST = Object.entries(FLAGS) as [FlagName, Flag][];

/** What was given for a flag, and under which name, so that an error can point at it. */
export interface Given {
  readonly text: string;
  readonly source: string;
}

/** A mistake in the command line. */
export class UsageError extends Error {}
