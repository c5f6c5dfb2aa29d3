import { describe, expect, test } from 'vitest';
import { runChain } from '../../../src/inference/sampling/chain.js';
import { laplaceFrame } from '../../../src/inference/sampling/laplace.js';
import { bulkEffectiveSize, errorOfMean } from '../../../src/inference/sampling/mixing.js';
import { mean, tabulate } from '../../../src/statistics/vectors.js';

const NUTS = { sampler: 'nuts', seed: 1, warmUp: 300, draws: 2000, thin: 1, targetAcceptance: 0.8 };
const METROPOLIS = { sampler: 'metropolis', seed: 1, warmUp: 2000, draws: 2000, thin: 15, targetAcceptance: 0.234 };

/** `evaluate` gives the negative log density and then its derivatives. */
function posteriorOf(evaluate, ...limits) {
  function gradient(point, out) {
    const [value, ...slopes] = evaluate(point);
    out.set(slopes);
    return value;
  }
  const bounds = { lower: limits.map(([lower]) => lower), upper: limits.map(([, upper]) => upper) };
  return { objective: { value: (point) => evaluate(point)[0], gradient }, bounds };
}

function sample(posterior, start, settings) {
  const frame = laplaceFrame(posterior, start);
  return tabulate(2, (chain) => runChain(posterior, frame, settings, chain));
}

const tracesOf = (chains, statistic) => chains.map(({ draws }) => draws.map(statistic));

/** Within four Monte Carlo errors, and with enough effective draws for that to be a close test. */
function expectMean(chains, statistic, expected) {
  const traces = tracesOf(chains, statistic);
  expect(bulkEffectiveSize(traces)).toBeGreaterThan(300);
  expect(Math.abs(mean(traces.flat()) - expected)).toBeLessThan(4 * errorOfMean(traces));
}

const FREE = [-Infinity, Infinity];

/** Standard deviations 10 and 0.01, correlation 0.99. */
const RIDGE = posteriorOf(
  ([first, second]) => {
    const [x, y, spare] = [first / 10, second / 0.01, 1 - 0.99 ** 2];
    return [(x * x - 1.98 * x * y + y * y) / (2 * spare), (x - 0.99 * y) / spare / 10, (y - 0.99 * x) / spare / 0.01];
  },
  FREE,
  FREE,
);

/** An exponential with its mode on a bound, a flat direction, a beta(3, 2), a half-normal and a fixed parameter. */
const AWKWARD = posteriorOf(
  ([a, , c, d]) => [2 * a - 2 * Math.log(c) - Math.log(1 - c) + (d * d) / 2, 2, 0, 1 / (1 - c) - 2 / c, d, 0],
  [0, Infinity],
  [1, 500],
  [0, 1],
  [-Infinity, 0],
  [7, 7],
);

/** x is standard normal, and y is standard normal about x²/2. */
const BANANA = posteriorOf(
  ([x, y]) => [(x * x + (y - (x * x) / 2) ** 2) / 2, x - x * (y - (x * x) / 2), y - (x * x) / 2],
  FREE,
  FREE,
);

describe.each([NUTS, METROPOLIS])('$sampler', (settings) => {
  test('a narrow, badly scaled normal', () => {
    const chains = sample(RIDGE, [3, 0], settings);
    expectMean(chains, ([x]) => x, 0);
    expectMean(chains, ([x]) => x * x, 100);
    expectMean(chains, ([x, y]) => x * y, 0.099);
    expectMean(chains, ([, y]) => Number(y > 0.01644854), 0.05);
    for (const { acceptance } of chains) expect(Math.abs(acceptance - settings.targetAcceptance)).toBeLessThan(0.15);
  });

  test('modes on bounds, a flat direction and a fixed parameter', () => {
    const chains = sample(AWKWARD, [0, 500, 0.5, 0, 7], settings);
    [0.5, 250.5, 0.6, -Math.sqrt(2 / Math.PI)].forEach((value, axis) => expectMean(chains, (x) => x[axis], value));
    expectMean(chains, ([a]) => a * a, 0.5);
    expectMean(chains, ([, b]) => (b - 250.5) ** 2, 499 ** 2 / 12);
    expect(new Set(tracesOf(chains, (x) => x[4]).flat())).toEqual(new Set([7]));
  });

  test('a curved density, on which the Hessian at the mode misleads', () => {
    const chains = sample(BANANA, [1, 1], settings);
    expectMean(chains, ([x]) => x * x, 1);
    expectMean(chains, ([, y]) => y, 0.5);
    expectMean(chains, ([, y]) => y * y, 1.75);
  });

  test('a chain is a function of its seed and number', () => {
    const frame = laplaceFrame(BANANA, [0, 0]);
    const draws = (seed, chain) => runChain(BANANA, frame, { ...settings, warmUp: 50, draws: 10, seed }, chain).draws;
    expect(draws(1, 1)).toEqual(draws(1, 1));
    expect(draws(1, 1)).not.toEqual(draws(1, 2));
    expect(draws(1, 1)).not.toEqual(draws(2, 1));
  });

  test('a region where the objective is undefined is never entered', () => {
    const cut = posteriorOf(([x]) => (x > 1 ? [NaN, NaN] : [(x * x) / 2, x]), FREE);
    const chains = sample(cut, [0], settings);
    // −φ(1) / Φ(1)
    expectMean(chains, ([x]) => x, -0.2876);
    expect(Math.max(...tracesOf(chains, ([x]) => x).flat())).toBeLessThanOrEqual(1);
    expect(chains[0].divergences > 0).toBe(settings === NUTS);
  });
});

test('the samplers agree on a quantity with no closed form', () => {
  const statistic = ([x, y]) => Math.tanh(y - Math.abs(x));
  const [nuts, walk] = [NUTS, METROPOLIS].map((settings) => tracesOf(sample(BANANA, [0, 0], settings), statistic));
  const error = Math.hypot(errorOfMean(nuts), errorOfMean(walk));
  expect(Math.abs(mean(nuts.flat()) - mean(walk.flat()))).toBeLessThan(4 * error);
});

test('the warm-up mends a poor metric', () => {
  const poor = { centre: [0, 0], factor: [[1, 0], [0, 0.01]] }; // prettier-ignore
  const { evaluations, draws } = runChain(RIDGE, poor, NUTS, 0);
  // With the right metric, half an orbit takes 3 steps, and no trajectory needs more than 7.
  expect(evaluations / draws.length).toBeLessThan(7);
});
