// A bar for a row-wise operation on an Arquero table.
// Usage: npm install arquero && node examples/arquero.js
import * as aq from 'arquero';
import { step } from 'footlights';

function collatzSteps(start) {
  let steps = 0;
  for (let n = start; n > 1; steps++) n = n % 2 ? 3 * n + 1 : n / 2;
  return steps;
}

const table = aq.table({ n: Array.from({ length: 500_000 }, (_, index) => index + 1) });

const result = step({ desc: 'Collatz', total: table.numRows(), unit: 'rows' }, (rows) => {
  const steps = aq.escape((row) => {
    rows.update();
    return collatzSteps(row.n);
  });
  return table.derive({ steps });
});

const longest = result.orderby(aq.desc('steps')).object(0);
console.log(`${longest.n} takes ${longest.steps} steps`);
