const dim = (text: string): string => `\x1b[2m${text}\x1b[22m`;

/**
 * Ready-made values for `format`. Rows that have one as it is are laid out as a table. A changed copy is an ordinary
 * template, and that of `modern` has the classic figures.
 */
export const presets: Readonly<{
  /** `job:  50%|█████     | 5/10 [00:01<00:01,  5.00it/s]`. The default outside steps. */
  classic: string;
  /** `⠋ job  ━━━━━─────  50%  5/10  5.0/s  1s left`. The default for steps and the rows inside them. */
  modern: string;
  /** `job:  50% [#####     ] 5/10 00:01<00:01  5.00it/s` */
  ascii: string;
  /** `job:  50.00% 5/10... rate= 5.00it/s, eta=00:01, total=00:01` */
  compact: string;
}> = Object.freeze({
  classic: '{l_bar}{bar}{r_bar}',
  modern: `{spinner} {desc} {thin_bar} {percentage:3.0f}% ${dim('{n_fmt:>7}/{total_fmt:<7} {rate_fmt:>14} {remaining:>5}{postfix}')}`,
  ascii: '{desc}: {percentage:3.0f}% [{bar:a}] {n_fmt}/{total_fmt} {elapsed}<{remaining} {rate_fmt}{postfix}',
  compact:
    '{desc}: {percentage:6.2f}% {n_fmt}/{total_fmt}... rate={rate_fmt}, eta={remaining}, total={elapsed}{postfix}',
});
