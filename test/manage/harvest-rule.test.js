import fc from 'fast-check';
import { expect, test } from 'vitest';
import { underCatch } from '../../src/manage/decision-rule.js';
import { drawFutures } from '../../src/manage/futures.js';
import { optionsUpTo } from '../../src/manage/growing-options.js';
import { limitUnder, withinCaps } from '../../src/manage/harvest-rule.js';
import { quickProjector } from '../../src/manage/quick-projection.js';
import { tabulate } from '../../src/statistics/vectors.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const given = (values) => (quantity, year) => {
  const estimate = values[quantity][year];
  return { estimate, status: estimate === undefined ? 'no_recaptures' : 'ok' };
};

test('a mean over several years is geometric, and leaves out the years that have no estimate', () => {
  const assessed = given({ vulnerable_biomass: { 2016: 9e9, 2017: 500, 2019: 1000, 2020: 2000 } });
  expect(limitUnder({ harvest_rate: 0.038, mean_years: 5 }, assessed, 2021)).toBeCloseTo(38, 9);
  expect(limitUnder({ harvest_rate: 0.038 }, assessed, 2021)).toBe('no_recaptures');
});

test.each([
  [0.1, 0],
  [0.35, 30],
  [0.9, 60],
])('at a status of %d, a ramp from 0.2 to 0.5 gives %d t', (status, tonnes) => {
  const assessed = given({ vulnerable_biomass: { 2020: 1000 }, status: { 2020: status } });
  expect(limitUnder({ harvest_rate: 0.06, ramp: { zero_at: 0.2, full_at: 0.5 } }, assessed, 2020)).toBeCloseTo(
    tonnes,
    9,
  );
});

test('a capped limit is the nearest that the caps allow, and a closed fishery reopens freely', () => {
  fc.assert(
    fc.property(between(0, 1e4), between(1, 1e4), between(0, 2), between(0, 1), (wanted, last, up, down) => {
      const caps = { max_increase: up, max_decrease: down };
      const [, middle] = [last * (1 - down), wanted, last * (1 + up)].sort((a, b) => a - b);
      expect(withinCaps(wanted, last, caps)).toBe(middle);
      expect(withinCaps(wanted, 0, caps)).toBe(wanted);
      expect(withinCaps(wanted, last, { ...caps, min_catch_t: 7, max_catch_t: 7 })).toBe(7);
    }),
  );
});

test('estimated year classes follow the data, and rates of later years wait for them', () => {
  const options = {
    year_classes: { years: [1995, 2008] },
    cohorts: [{ years: [2000, 2001] }],
    detection: { 2013: 0.9, 2020: 0.8 },
  };
  expect(optionsUpTo(options, 2014, 2030)).toEqual({ ...options, year_classes: { years: [1995, 2024] } });
  expect(optionsUpTo(options, 2014, 2013)).toEqual({
    ...options,
    year_classes: { years: [1995, 2007] },
    detection: { 2013: 0.9 },
  });
});

test('the quick projection is the plain one, for any order of spawning and fishing', () => {
  const [sexes, steps] = [fc.integer({ min: 1, max: 2 }), fc.integer({ min: 0, max: 2 })];
  const shape = fc.record({ sexes, fished: steps, spawned: steps, proportion: between(0, 1), tonnes: between(0, 600) });
  fc.assert(
    fc.property(shape, between(0.3, 1), ({ sexes, fished, spawned, proportion, tonnes }, steepness) => {
      const byClass = (value) => tabulate(5 * sexes, (at) => value(at % 5, Math.floor(at / 5)));
      const tonnesPerFish = byClass((age, sex) => (1 + age) * (1 + sex));
      const fishery = { catchShare: 1, selectivity: byClass((age) => age / 5), tonnesPerFish, maxHarvestRate: 0.7 };
      const cycle = {
        recruitShares: sexes === 1 ? [1] : [0.4, 0.6],
        steepness,
        steps: tabulate(3, (step) => ({
          naturalMortality: byClass((_, sex) => 0.05 * (1 + step + sex)),
          fisheries: step === fished ? [fishery] : [],
        })),
        spawning: {
          step: spawned,
          proportion,
          tonnesPerFish: tonnesPerFish.map((weight, at) => weight * Number(at % 5 > 1)),
        },
      };
      const stock = { cycle, b0: 1000, numbers: byClass((age) => age && 60 / age), pendingSsb: [700] };
      const futures = drawFutures([stock], {
        simulations: 5,
        years: 12,
        seed: 1,
        recruitment: 'lognormal',
        recruitment_sigma: 0.6,
      });
      const { finals, lowest } = quickProjector(futures.map(({ strengths }) => strengths))(stock)(tonnes);
      underCatch(futures, tonnes).forEach(({ status }, future) => {
        expect(finals[future]).toBeCloseTo(status.at(-1), 11);
        expect(lowest[future]).toBeCloseTo(Math.min(...status), 11);
      });
    }),
  );
});
