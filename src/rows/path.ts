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
