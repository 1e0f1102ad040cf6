import type { Snapshot } from '../counter/snapshot.js';

interface Labelled {
  readonly model: { readonly desc: string; readonly options: { readonly endedPath?: readonly string[] } };
  readonly parent: Labelled | undefined;
}

/** The labels from the top down, the row's own last. With `most`, only that many of the nearest. */
export function pathOf(row: Labelled, most: number = Infinity): string[] {
  const labels: string[] = [];
  for (let step: Labelled | undefined = row; step && labels.length < most; step = step.parent)
    labels.push(step.model.desc, ...(step.model.options.endedPath?.toReversed() ?? []));
  return labels.slice(0, most).reverse();
}

export const pathText = (labels: readonly string[], isAscii: boolean): string =>
  labels.filter((label) => label !== '').join(isAscii ? ' > ' : ' › ');

/** What a row is called in a tree, where the ended steps that it is part of are not above it. */
export const labelInTree = ({ desc, endedPath }: Pick<Snapshot, 'desc' | 'endedPath'>, isAscii: boolean): string =>
  endedPath ? pathText([...endedPath, desc], isAscii) : desc;
