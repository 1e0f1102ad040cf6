// Forked children report to the parent's manager, beside the program's own messages.
import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { getManager } from 'footlights';
import { connect } from 'footlights/worker';

const isPrime = (n) => {
  for (let divisor = 2; divisor * divisor <= n; divisor++) if (n % divisor === 0) return false;
  return true;
};

if (process.send === undefined) {
  for (const limit of [1e6, 2e6, 3e6]) {
    const child = fork(fileURLToPath(import.meta.url), [String(limit)]);
    getManager().attach(child);
    child.on('message', ({ primes }) => console.log(`${primes} primes below ${limit}`));
  }
} else {
  const limit = Number(process.argv[2]);
  const counter = connect().counter({ total: limit, initial: 2, desc: `Below ${limit}`, unitScale: true });
  let primes = 0;
  for (let n = 2; n < limit; n++) {
    if (isPrime(n)) primes++;
    counter.update();
  }
  counter.close();
  process.send({ primes });
}
