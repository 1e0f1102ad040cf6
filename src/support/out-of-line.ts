/**
 * Keeps `work` out of its callers' optimized code. Left to itself, the optimizer copies rare paths into users' hot
 * loops until it has no room for the usual one, which makes them up to four times slower. It does not know what an
 * array holds, and learns nothing about the target of `call`.
 */
export function outOfLine<Subject, Result, Detail = void>(
  work: (subject: Subject, detail: Detail) => Result,
): (subject: Subject, detail: Detail) => Result {
  const held: [typeof work] = [work];
  return (subject, detail) => held[0].call(undefined, subject, detail);
}
