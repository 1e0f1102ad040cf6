const dim = (text: string): string => `\x1b[2m${text}\x1b[22m`;

/**
 * Ready-made values for `format`. Rows that have one as it is are laid out as a table. Each is also a template, from
 * which you can make your own.
 */
export const presets: Readonly<Record<'classic' | 'modern' | 'ascii' | 'compact', string>> = Object.freeze({
  classic: '{l_bar}{bar}{r_bar}',
  modern: `{spinner} {desc} {thin_bar} {percentage:3.0f}% ${dim('{n_fmt:>7}/{total_fmt:<7} {rate_fmt:>14} {remaining:>5}{postfix}')}`,
  ascii: '{desc}: {percentage:3.0f}% [{bar:a}] {n_fmt}/{total_fmt} {elapsed}<{remaining} {rate_fmt}{postfix}',
  compact:
    '{desc}: {percentage:6.2f}% {n_fmt}/{total_fmt}... rate={rate_fmt}, eta={remaining}, total={elapsed}{postfix}',
});
