import type { Account } from './account.js';

/** What closing needs of a counter in a tree. */
interface Member<Self> {
  readonly parent: Self | undefined;
  readonly children: ReadonlySet<Self> | undefined;
  readonly isParentGuessed: boolean;
  readonly account: Account;
  moveUnder(parent: Self | undefined): void;
  notify(change: 'closing'): void;
  cutShort(): void;
}

/**
 * The deepest first, and without recursion, so that no depth overflows the stack. A step or a promise that outlives a
 * step which `endsWell` is sure to end by itself, so it moves up.
 */
export function closeDescendants<Model extends Member<Model>>(top: Model, endsWell: boolean): void {
  const outlives = (child: Model): boolean =>
    endsWell && child.parent === top && top.account.awaits === 'promise' && child.account.awaits === 'promise';
  const path = [{ model: top, rest: top.children?.values() }];
  for (let last = path.at(-1); last; last = path.at(-1)) {
    const child = last.rest?.next().value;
    if (child === undefined) {
      path.pop();
      if (last.model !== top) last.model.cutShort();
    } else if (child.isParentGuessed || outlives(child)) child.moveUnder(last.model.parent);
    else {
      child.notify('closing');
      path.push({ model: child, rest: child.children?.values() });
    }
  }
}
