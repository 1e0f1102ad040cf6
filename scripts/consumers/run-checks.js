/** Runs the checks that the command line names, or all. A check fails by throwing, and may return a remark. */
export async function runChecks(checks) {
  const all = Object.keys(checks);
  const wanted = process.argv.slice(2);
  const unknown = wanted.find((start) => !all.some((name) => name.startsWith(start)));
  if (unknown) throw new Error(`There is no check "${unknown}". There are ${all.join(', ')}.`);

  for (const name of all.filter((name) => wanted.length === 0 || wanted.some((start) => name.startsWith(start)))) {
    const startedAt = performance.now();
    try {
      const remark = await checks[name]();
      console.log(
        `ok      ${name} (${remark ? `${remark}, ` : ''}${Math.round((performance.now() - startedAt) / 1000)} s)`,
      );
    } catch (error) {
      console.log(`FAILED  ${name}\n${error.message}`);
      process.exitCode = 1;
    }
  }
}
