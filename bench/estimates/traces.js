// Generated jobs. A trace is a list of [ms, count, total], and the same seed gives the same traces.

function randomFrom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state + 0.5) / 2 ** 32;
  };
}

/** `itemAt(index)` gives an item's duration, or its duration and amount. */
function inTurn(length, itemAt) {
  let ms = 0;
  let count = 0;
  const samples = Array.from({ length }, (_, index) => {
    const [durationMs, amount = 1] = [itemAt(index)].flat();
    ms += durationMs;
    count += amount;
    return [ms, count];
  });
  return [[0, 0], ...samples].map((sample) => [...sample, count]);
}

function inPool(length, workers, durationOf) {
  const freeAt = new Array(workers).fill(0);
  const ends = Array.from({ length }, () => {
    const worker = freeAt.indexOf(Math.min(...freeAt));
    freeAt[worker] += durationOf();
    return freeAt[worker];
  }).sort((a, b) => a - b);
  return inTurn(length, (index) => ends[index] - (ends[index - 1] ?? 0));
}

export function generateTraces(seed) {
  const random = randomFrom(seed);
  const between = (low, high) => low + (high - low) * random();
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const around = (ms, spread = 0.3) => ms * Math.exp(spread * normal());
  const turn = Math.round(between(300, 700));
  let drift = 0;
  let folderMs = 0;
  return {
    steady: inTurn(1000, () => around(30)),
    'slow, uneven items': inTurn(40, () => around(45_000, 0.8)),
    'heavy-tailed items': inTurn(600, () => around(20, 1.8)),
    'files counted in bytes': inTurn(400, () => {
      const bytes = Math.ceil(around(2e5, 1.8));
      return [2 + around(bytes / 1e4), bytes];
    }),
    'pool in clusters': inPool(240, 16, () => around(20_000, 0.05)),
    'pool with stragglers': inPool(400, 12, () => around(500, 1.1)),
    'set-up first': inTurn(1000, (index) => (index === 0 ? 12 * turn : around(15))),
    rerun: inTurn(1000, (index) => around(index < turn ? 0.05 : 80)),
    'rate limit': inTurn(1500, (index) => (index % 150 === 0 && index > 0 ? 8000 : around(10))),
    'pages of results': inTurn(1200, (index) => (index % 40 === 0 ? around(900) : 0.1)),
    'one stall': inTurn(1000, (index) => around(index === turn ? 20_000 : 40)),
    'flaky network': inTurn(3000, () => [random() < 0.002 ? around(3000, 0.6) : around(15), 65_536]),
    'drifting speed': inTurn(3000, () => {
      drift = 0.998 * drift + 0.03 * normal();
      return around(10 * Math.exp(drift));
    }),
    'folders of unlike files': inTurn(4000, (index) => {
      if (index === 0 || random() < 0.008) folderMs = around(5, 1.2);
      return around(folderMs, 0.6);
    }),
    'fast and slow in turn': inTurn(3000, (index) => around(index % 300 < 150 ? 4 : 60)),
    'slowing down': inTurn(1000, (index) => around(10 + index / 15)),
    'warming up': inTurn(1500, (index) => around(10 + 50 * Math.exp(-index / 100))),
    'twelve times slower': inTurn(1000, (index) => around(index < turn ? 10 : 120)),
    'twelve times faster': inTurn(3000, (index) => around(index < turn ? 120 : 10)),
  };
}
