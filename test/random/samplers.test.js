import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { aliasTables } from '../../src/random/alias.js';
import { categorical } from '../../src/random/categorical.js';
import { lognormalMultiplier, normal, sigmaOfCv } from '../../src/random/normal.js';
import { randomAt } from '../../src/random/philox.js';
import { philoxNoise } from '../../src/simulate/wasm/noise.js';
import { expectedScatter, shares, tabulate, zeros } from '../../src/statistics/vectors.js';
import { expectMean, expectToFit } from '../support/statistics.js';

const WEIGHTS = [5, 0, 0.01, 30, 2, 0, 11];

test('an alias table holds exactly the chances that it was given', () => {
  const weights = fc.array(fc.oneof(fc.constant(0), fc.double({ min: 1e-12, max: 1e6, noNaN: true })), {
    minLength: 1,
    maxLength: 80,
  });
  fc.assert(
    fc.property(weights, (row) => {
      fc.pre(row.some((weight) => weight > 0));
      const table = aliasTables([row]);
      const implied = zeros(row.length);
      row.forEach((_, column) => {
        const keep = table[2 * column] / 2 ** 32;
        implied[column] += keep / row.length;
        implied[table[2 * column + 1]] += (1 - keep) / row.length;
      });
      shares(row).forEach((chance, column) =>
        expect(Math.abs(implied[column] - chance)).toBeLessThanOrEqual(chance && 2 ** -31),
      );
    }),
  );
});

test('the WASM multinomial fits its chances', () => {
  expectToFit(philoxNoise(1)(1).multinomial(WEIGHTS, 1e6, [0, 0, 0]), shares(WEIGHTS));
});

test('scattering several rows fits their mixture', () => {
  const chances = [shares(WEIGHTS), shares(WEIGHTS.toReversed()), [0, 1, 0, 0, 0, 0, 0]];
  const counts = [300_000, 100_000, 0];
  expectToFit(philoxNoise(1)(1).scatter(chances, counts, [0, 0, 0]), shares(expectedScatter(chances, counts)));
});

test('categorical draws fit their weights', () => {
  const [random, counts] = [randomAt(1, 1, 0), zeros(WEIGHTS.length)];
  for (let draw = 0; draw < 200_000; draw++) counts[categorical(random, WEIGHTS)]++;
  expectToFit(counts, shares(WEIGHTS));
});

test('normal deviates fit the normal distribution', () => {
  const edges = [-Infinity, ...tabulate(33, (step) => step / 4 - 4), Infinity];
  const [random, counts] = [randomAt(1, 1, 0), zeros(edges.length - 1)];
  for (let draw = 0; draw < 200_000; draw++) {
    const deviate = normal(random);
    counts[edges.findIndex((edge) => edge > deviate) - 1]++;
  }
  expectToFit(
    counts,
    counts.map((_, bin) => normalCdf(edges[bin + 1], 0, 1) - normalCdf(edges[bin], 0, 1)),
  );
});

test('a lognormal multiplier has mean 1 and the CV asked for', () => {
  const random = randomAt(1, 1, 0);
  const sample = tabulate(100_000, () => lognormalMultiplier(random, sigmaOfCv(0.5)));
  expectMean(sample, 1);
  expectMean(
    sample.map((value) => (value - 1) ** 2),
    0.25,
  );
});
