import { expect, test } from 'vitest';
import { estimateDetection, fitMovement, scaleAges } from '../../src/prepare/index.js';
import { normal } from '../../src/random/normal.js';
import { randomAt } from '../../src/random/philox.js';
import { mean, sumOver, tabulate, zeros } from '../../src/statistics/vectors.js';
import { expectMean } from '../support/statistics.js';

const OLDEST = 35;

function toothfish(random, shift = 0) {
  const age = Math.min(OLDEST, Math.max(3, Math.round(Math.exp(2.5 + shift + 0.35 * normal(random)))));
  return { age, length_cm: 169 * (1 - Math.exp(-0.093 * (age + 0.256))) * (1 + 0.1 * normal(random)) };
}

function fromHauls(random, hauls) {
  return tabulate(hauls, (haul) => {
    const [shift, catch_fish] = [0.2 * normal(random), 200 * Math.exp(0.8 * normal(random))];
    return tabulate(40, () => ({ ...toothfish(random, shift), haul: String(haul), catch_fish }));
  }).flat();
}

test.each([
  { otoliths: 25, binCm: 10 },
  { otoliths: 50, binCm: 10 },
  { otoliths: 100, binCm: 10 },
  { otoliths: 50, binCm: 2 },
  { otoliths: 400, binCm: 10, hauls: 5 },
])('the effective sample size is that of the scatter among samples: %o', ({ otoliths, binCm, hauls }) => {
  const samples = tabulate(300, (sample) => {
    const random = randomAt(1, sample, 0);
    const measured = hauls ? fromHauls(random, hauls) : tabulate(500, () => toothfish(random));
    const { ages, sample_size } = scaleAges(
      measured,
      tabulate(otoliths, () => toothfish(random)),
      binCm,
    );
    const shares = zeros(OLDEST + 1);
    for (const { age, proportion } of ages) shares[age] = proportion.estimate;
    return { shares, sample_size };
  });
  const centre = tabulate(OLDEST + 1, (age) => mean(samples.map(({ shares }) => shares[age])));
  const ofOneFish = sumOver(centre, (share) => share * (1 - share));
  const scatterOverClaim = samples.map(
    ({ shares, sample_size }) =>
      sumOver(shares.entries(), ([age, share]) => (share - centre[age]) ** 2) - ofOneFish / sample_size,
  );
  expectMean(scatterOverClaim, 0);
});

test('the error of sdlog from ten recaptures is not below its scatter', () => {
  const fits = tabulate(2000, (sample) => {
    const random = randomAt(1, sample, 0);
    return fitMovement(tabulate(10, () => ({ distance_km: Math.exp(2 + normal(random)), years_at_liberty: 1 }))).sdlog;
  });
  // The variance of a normal sample's standard deviation is 1 − c₄², and c₄ is 0.97266 for ten. The jackknife errs high.
  const ratio = mean(fits.map(({ se }) => se ** 2)) / (1 - 0.97266 ** 2);
  expect(ratio).toBeGreaterThan(1);
  expect(Math.sqrt(ratio)).toBeLessThan(1.1);
});

test('a method that has missed no tag still has an error', () => {
  // The binomial error of 12 out of 13.
  expect(estimateDetection({ both: 12, visual_only: 3, electronic_only: 0 }).visual).toEqual({
    estimate: 1,
    se: expect.closeTo(Math.sqrt(12 / 13 ** 3), 5),
  });
});
