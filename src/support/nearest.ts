export function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const current = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replace = (previous[j] as number) + (a[i] === b[j] ? 0 : 1);
      current.push(Math.min(replace, (previous[j + 1] as number) + 1, (current[j] as number) + 1));
    }
    previous = current;
  }
  return previous[b.length] as number;
}

/** A sentence that names the valid word closest to a mistyped one. */
export function suggest(word: string, valid: Iterable<string>): string {
  const typed = word.slice(0, 60).toLowerCase();
  let best: string | undefined;
  let bestDistance = Number.POSITIVE_INFINITY;
  for (const candidate of valid) {
    const name = candidate.toLowerCase();
    // "description" is many edits from "desc", yet plainly means it.
    const related = Math.min(name.length, typed.length) > 2 && (typed.includes(name) || name.includes(typed));
    const distance = editDistance(typed, name) / (related ? 4 : 1);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best === undefined ? '' : ` The nearest is "${best}".`;
}
