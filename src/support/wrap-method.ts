type Method = (...args: unknown[]) => unknown;

/** Has `around` run for each call of a method. It is given the arguments, and what makes the call. Returns what undoes it. */
export function wrapMethod(
  owner: object,
  name: string,
  around: (args: unknown[], call: () => unknown) => unknown,
): () => void {
  const methods = owner as Record<string, Method>;
  const original = methods[name] as Method;
  const wasOwn = Object.hasOwn(owner, name);
  let isActive = true;
  function wrapped(this: unknown, ...args: unknown[]): unknown {
    return isActive ? around(args, () => original.apply(this, args)) : original.apply(this, args);
  }
  // A test's spy stays a spy.
  Reflect.set(owner, name, Object.setPrototypeOf(wrapped, original));
  return () => {
    isActive = false;
    // Whoever has wrapped ours since keeps calling it, and it then only passes on.
    if (methods[name] !== wrapped) return;
    if (wasOwn) methods[name] = original;
    else Reflect.deleteProperty(owner, name);
  };
}
