import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { aliasTables } from '../../src/random/alias.js';
import { byteTables } from '../../src/random/byte-tables.js';
import { categorical } from '../../src/random/categorical.js';
import { lognormalMultiplier, normal, normals, sigmaOfCv } from '../../src/random/normal.js';
import { randomAt } from '../../src/random/philox.js';
import { philoxNoise } from '../../src/simulate/wasm/noise.js';
import { expectedScatter, shares, sum, tabulate, zeros } from '../../src/statistics/vectors.js';
import { expectMean, expectToFit } from '../support/statistics.js';

const WEIGHTS = [5, 0, 0.01, 30, 2, 0, 11];

const anyWeights = fc
  .array(fc.oneof(fc.constant(0), fc.double({ min: 1e-12, max: 1e6, noNaN: true })), {
    minLength: 1,
    maxLength: 300,
    size: 'large',
  })
  .filter((row) => row.some((weight) => weight > 0));

function chancesOfAlias(table) {
  const implied = zeros(table.length / 2);
  implied.forEach((_, column) => {
    const keep = table[2 * column] / 2 ** 32;
    implied[column] += keep / implied.length;
    implied[table[2 * column + 1]] += (1 - keep) / implied.length;
  });
  return implied;
}

function expectChances(implied, weights) {
  shares(weights).forEach((chance, column) =>
    expect(Math.abs(implied[column] - chance)).toBeLessThanOrEqual(chance && 2 ** -31),
  );
}

test('an alias table holds exactly the chances that it was given', () => {
  fc.assert(fc.property(anyWeights, (row) => expectChances(chancesOfAlias(aliasTables([row])), row)));
});

test('a byte and then an alias table give exactly the chances that they were given', () => {
  fc.assert(
    fc.property(anyWeights, (row) => {
      const { lastBytes, columns, alias } = byteTables([row]);
      const lanes = tabulate(256, (byte) => new Uint8Array(lastBytes.buffer).findIndex((last) => byte <= last));
      const undecided = lanes.filter((lane) => lane === 0).length / 256;
      const implied = chancesOfAlias(alias).map((chance) => chance * undecided);
      for (const lane of lanes) if (lane !== 0) implied[columns[lane]] += 1 / 256;
      expectChances(implied, row);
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

test.each([
  ['one at a time', (random) => tabulate(200_000, () => normal(random))],
  ['many at once', (random) => normals(random, 200_001)],
  ['as the sum of neighbours', (random) => tabulate(100_000, () => sum(normals(random, 2)) / Math.SQRT2)],
])('normal deviates fit the normal distribution: %s', (_, draw) => {
  const edges = [-Infinity, ...tabulate(33, (step) => step / 4 - 4), Infinity];
  const [random, counts] = [randomAt(1, 1, 0), zeros(edges.length - 1)];
  for (const deviate of draw(random)) counts[edges.findIndex((edge) => edge > deviate) - 1]++;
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
