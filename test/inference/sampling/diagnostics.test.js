import { describe, expect, test } from 'vitest';
import { gewekeZ, heidelbergerWelch } from '../../../src/inference/sampling/stationarity.js';
import { summarise } from '../../../src/inference/sampling/summary.js';
import { tabulate } from '../../../src/statistics/vectors.js';

/** An autoregression on Lehmer's generator, which R computes to the same bits, plus a level and a fading start. */
function series(chain, correlation, level = 0, start = 0) {
  let [state, value] = [12345 * chain, 0];
  return tabulate(1000, (step) => {
    state = (state * 16807) % 2147483647;
    value = correlation * value + state / 2147483647 - 0.5;
    return value + level + start * Math.exp(-step / 80);
  });
}

const CHAINS = {
  slow: (chain) => series(chain, 0.9, 5),
  antithetic: (chain) => series(chain, -0.4),
  apart: (chain) => series(chain, 0.5, chain / 5),
  unsettled: (chain) => series(chain, 0.5, 5, 1.5),
  tied: (chain) => series(chain, 0.7).map((value) => Math.round(2 * value)),
};

const expectNear = (actual, expected) => expect(actual / expected).toBeCloseTo(1, 5);

describe("against R's posterior 1.4.0", () => {
  test.each([
    ['slow', 1.02471198, 228.525293, 379.985272, 0.0431586053],
    ['antithetic', 1.00036327, 11334.1647, 3807.4674, 0.00312089681],
    ['apart', 1.25254481, 11.7887959, 55.1434653, 0.117358293],
    ['unsettled', 1.037166, 70.6752682, 67.4519876, 0.0568065462],
    ['tied', 1.00523971, 809.047134, 998.751905, 0.0297511706],
  ])('R-hat, effective sizes and the error of the mean of four %s chains', (name, ...expected) => {
    const { r_hat, ess_bulk, ess_tail, mcse_mean } = summarise([1, 2, 3, 4].map(CHAINS[name]));
    [r_hat, ess_bulk, ess_tail, mcse_mean].forEach((value, index) => expectNear(value, expected[index]));
  });
});

describe("against R's coda 0.19-4", () => {
  test.each([
    ['slow', -0.317830559, 0, 0.797155622, true, 0.187203005],
    ['antithetic', -0.545243854, 0, 0.669703793, false, 0.0122824625],
    ['apart', -0.413018517, 0, 0.565037174, false, 0.0334949554],
    ['unsettled', 6.8421569, 200, 0.15028962, true, 0.0371029267],
    ['tied', -0.278220771, 0, 0.553126563, false, 0.116115751],
  ])('Geweke and Heidelberger–Welch on the first %s chain', (name, z, discarded, pValue, precise, halfWidth) => {
    const trace = CHAINS[name](1);
    const found = heidelbergerWelch(trace);
    expectNear(gewekeZ(trace), z);
    expect(found).toMatchObject({ stationary: true, discarded, precise });
    expect(found.pValue).toBeCloseTo(pValue, 4);
    expectNear(found.halfWidth, halfWidth);
  });
});

test('a chain that shifts halfway is not stationary', () => {
  const shifted = series(1, 0).map((value, step) => value + Number(step > 480));
  expect(heidelbergerWelch(shifted).stationary).toBe(false);
});

test('a constant has a summary but no diagnostics', () => {
  expect(summarise([tabulate(50, () => 0.1)])).toMatchObject({ median: 0.1, sd: 0, r_hat: NaN, geweke_z: NaN });
});
