// Usage: node bench/estimates.js [stretch]. Scores the time left on generated jobs, whose times the stretch multiplies.
import { Manager } from '../dist/index.js';
import { generateTraces } from './estimates/traces.js';

const SEEDS = 20;
const READINGS = 200;
/** No method can know much before this share of the job. */
const FIRST_READING = 0.05;

const METHODS = { default: {}, 'smoothing: 0.3': { smoothing: 0.3 }, 'plain average': { smoothing: 0 } };

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The predicted finish at each reading, where the true one is 1. No estimate counts as no time left. */
function predictions(samples, options, stretch) {
  let now = 0;
  const manager = new Manager({ mode: 'off', clock: () => now });
  const counter = manager.counter({ ...options, total: samples[0][2] });
  const durationMs = samples.at(-1)[0] * stretch;
  let next = 0;
  const finishes = Array.from({ length: READINGS }, (_, index) => {
    const readAt = durationMs * (FIRST_READING + ((1 - FIRST_READING) * index) / READINGS);
    for (; samples[next][0] * stretch <= readAt; next++) {
      now = samples[next][0] * stretch;
      counter.set(samples[next][1]);
    }
    now = readAt;
    return (now + (counter.snapshot().remainingMs ?? 0)) / durationMs;
  });
  manager.stop();
  return finishes;
}

function scoreOf(finishes) {
  const errors = finishes.map((finish) => Math.abs(finish - 1));
  const jumps = finishes.slice(1).map((finish, index) => Math.abs(finish - finishes[index]));
  return [mean(errors), mean(errors.map((error) => Math.min(error, 1))), mean(jumps)];
}

const meanScore = (scores) => scores[0].map((_, part) => mean(scores.map((score) => score[part])));
const cell = (score) => score.map((share) => (100 * share).toFixed(1).padStart(7)).join('');
const print = (name, cells) => console.log(name.padEnd(24) + cells.map((text) => text.padStart(25)).join(''));

const stretch = Number(process.argv[2] ?? 1);
if (!(stretch > 0)) throw new TypeError(`The stretch must be a number above 0, but is "${process.argv[2]}".`);
const sets = Array.from({ length: SEEDS }, (_, index) => generateTraces(101 + index));
console.log("Error, capped error and jump, in percent of the job's duration");
print('', Object.keys(METHODS));
const rows = Object.keys(sets[0]).map((name) => {
  const row = Object.values(METHODS).map((options) =>
    meanScore(sets.map((traces) => scoreOf(predictions(traces[name], options, stretch)))),
  );
  print(name, row.map(cell));
  return row;
});
print(
  'mean',
  rows[0].map((_, method) => cell(meanScore(rows.map((row) => row[method])))),
);
