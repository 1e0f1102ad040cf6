// A shell's `3>file` and `<(…)`, and make's jobserver, are descriptors past stderr, which Node closes in a child.
import { builtins } from '../../support/builtins.js';
import { statOf } from '../../support/standard-streams.js';

const FIRST = 3;

function openDescriptors(): number[] {
  try {
    return builtins.fs().readdirSync('/dev/fd').map(Number);
  } catch {
    // Windows has no such folder, and no such descriptors.
    return [];
  }
}

/** The rest of `stdio` for a command. Call it before anything has been opened. */
export function inheritedDescriptors(): (number | 'ignore')[] {
  const [, ...jobserver] = /--jobserver-(?:auth|fds)=(\d+),(\d+)/.exec(process.env.MAKEFLAGS ?? '') ?? [];
  const { S_IFMT, S_IFREG, S_IFSOCK, S_IFCHR } = builtins.fs().constants;
  const open = openDescriptors().flatMap((descriptor) => {
    const stats = statOf(descriptor);
    return stats ? [{ descriptor, stats }] : [];
  });
  // Node's own are event queues, and pipes of which it has both ends.
  const given = open.filter(({ descriptor, stats }) => {
    if (descriptor < FIRST) return false;
    if (!stats.isFIFO()) return [S_IFREG, S_IFSOCK, S_IFCHR].includes(stats.mode & S_IFMT);
    const ends = open.filter((other) => other.stats.identity === stats.identity);
    return ends.length === 1 || ends.some((end) => end.descriptor < FIRST) || jobserver.includes(String(descriptor));
  });
  const numbers = given.map(({ descriptor }) => descriptor);
  const length = Math.max(FIRST - 1, ...numbers) + 1 - FIRST;
  return Array.from({ length }, (_, index) => (numbers.includes(FIRST + index) ? FIRST + index : 'ignore'));
}
