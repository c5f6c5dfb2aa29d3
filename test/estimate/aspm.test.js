import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { aspm } from '../../src/estimate/aspm/aspm.js';
import { negativeLogLikelihood, profileRise, seriesOf } from '../../src/estimate/aspm/likelihood.js';
import { productionModel } from '../../src/estimate/aspm/model.js';
import { biologyOf } from '../../src/estimate/aspm/options.js';
import { profileK } from '../../src/estimate/aspm/search.js';
import { normal } from '../../src/random/normal.js';
import { randomAt } from '../../src/random/philox.js';
import { tabulate } from '../../src/statistics/vectors.js';
import { PERFECT_TAGS } from '../../src/tags/rates.js';

// Brandão et al. (2002), Tables 2 to 4.
const BIOLOGY = {
  natural_mortality: 0.165,
  steepness: 0.6,
  growth: { linf_cm: 194.6, k: 0.066, t0: -0.21 },
  weight: { a_t: 25e-9, b: 2.8 },
  maturity: { curve: 'knife_edge', age: 10 },
};
const CATCH = [24271.2, 2818.9, 1970.4, 2768.7, 952];
const DOUBLE_ILLEGAL = [45621.2, 4626.9, 2984.4, 3978.7, 1304];
const CPUE = [2.601, 0.938, 0.842, 0.455, 0.164];

const yearsOf = (values) => values.map((_, index) => 1997 + index);
const indexOf = (values, more) => ({
  name: 'cpue',
  source: 'longline',
  measure: 'biomass',
  years: yearsOf(values),
  values,
  ...more,
});

function modelOf(options = {}) {
  const parsed = aspm.options.parse({ ...BIOLOGY, ...options });
  return productionModel(biologyOf(parsed, { tags: PERFECT_TAGS }), parsed.selectivity);
}

/** The estimates, as a function of quantity and year. */
function fit(catchTonnes, indices, options = BIOLOGY, assumptions = { tags: PERFECT_TAGS }) {
  const years = yearsOf(catchTonnes);
  const estimator = aspm.create(aspm.options.parse(options), { years, recaptureYears: [], assumptions });
  const estimates = estimator.estimate({ years, catchTonnes, indices });
  return (quantity, year = null) =>
    estimates[estimator.targets.findIndex((target) => target.quantity === quantity && target.year === year)];
}

describe('Brandão et al. (2002), Table 5', () => {
  test.each([
    [0.6, 529],
    [0.35, 261],
    [0.9, 792],
  ])('at the printed K and steepness %s, MSY is %s t', (steepness, msy) => {
    expect(15153 * modelOf({ steepness }).maximumYield().yieldPerK).toBeCloseTo(msy, 0);
  });

  test('with twice the illegal catch', () => {
    const found = fit(DOUBLE_ILLEGAL, [indexOf(CPUE)], { ...BIOLOGY, projection: { catch_t: 400 } });
    expect(found('b0').estimate / 41642).toBeCloseTo(1, 3);
    expect(found('vulnerable_biomass', 2002).estimate / found('vulnerable_biomass', 1997).estimate).toBeCloseTo(
      0.063,
      3,
    );
  });

  test.each([
    [1200, 23142],
    [2500, 24044],
  ])('with the biomass of 2001 forced to %s t, K is %s t', (biomass_t, k) => {
    expect(fit(CATCH, [], { ...BIOLOGY, known_biomass: { year: 2001, biomass_t } })('b0').estimate).toBeCloseTo(k, 0);
  });
});

describe('the search', () => {
  test('does as well as a far finer grid, among several local minima', () => {
    const model = modelOf();
    const noise = fc.array(fc.double({ min: 0.6, max: 1.6, noNaN: true }), { minLength: 5, maxLength: 5 });
    const trajectories = tabulate(4000, (step) => model.run(15000 * 1.0005 ** step, CATCH));
    fc.assert(
      fc.property(noise, (factors) => {
        const series = [seriesOf(indexOf(CPUE.map((value, year) => value * factors[year])), yearsOf(CATCH))];
        const least = Math.min(...trajectories.map((trajectory) => negativeLogLikelihood(series, trajectory)));
        expect(profileK(model, CATCH, series).best.objective).toBeLessThan(least + 1e-6);
      }),
      { numRuns: 30 },
    );
  });

  test.each([
    ['biomass', 'vulnerableTonnes'],
    ['numbers', 'vulnerableNumbers'],
  ])('recovers K from an exact index of %s with a missing year', (measure, abundance) => {
    const catches = tabulate(20, () => 4000);
    const trajectory = modelOf().run(90000, catches);
    const values = trajectory[abundance].map((value, year) => (year === 3 ? NaN : value / 7));
    expect(fit(catches, [indexOf(values, { measure })])('b0').estimate / 90000).toBeCloseTo(1, 5);
  });

  test('takes the cut-off of a regression on as many points: 5/2 · ln(1 + 10.128 / 3) for five', () => {
    expect(profileRise([seriesOf(indexOf(CPUE), yearsOf(CPUE))])).toBeCloseTo(3.6904, 3);
  });

  test.each([1, 2])('gives an interval that covers K 95% of the time, with %i series of five values', (count) => {
    const [replicates, catches] = [400, tabulate(5, () => 12000)];
    const exact = modelOf().run(90000, catches).vulnerableTonnes;
    const covered = tabulate(replicates, (replicate) => {
      const random = randomAt(1, replicate, 0);
      const noisy = (series) => exact.map((value) => value * Math.exp(0.05 * (1 + series) * normal(random)));
      const { lower, upper } = fit(
        catches,
        tabulate(count, (series) => indexOf(noisy(series))),
      )('b0');
      return lower < 90000 && 90000 < upper;
    }).filter(Boolean);
    expect(Math.abs(covered.length / replicates - 0.95)).toBeLessThan(3 * Math.sqrt((0.95 * 0.05) / replicates));
  });
});

describe('what it is given', () => {
  test('biology comes from the assumptions unless an option replaces it, and surveys are left out', () => {
    const { growth, weight, maturity } = BIOLOGY;
    const sex = { growth: { ...growth, cv: 0 }, weight, maturity };
    const stock = { maxAge: 35, sexes: [sex, sex], steepness: 0.6, surveys: [{ name: 'trawl' }] };
    const assumptions = { tags: { ...PERFECT_TAGS, natural_mortality: 0.3 }, stock };
    const indices = [indexOf(CPUE), indexOf([1, 2, 3, 4, 5], { name: 'survey', source: 'trawl' })];
    const found = fit(DOUBLE_ILLEGAL, indices, { natural_mortality: 0.165 }, assumptions);
    expect(found('b0').estimate / 41642).toBeCloseTo(1, 3);
  });

  test.each([
    ['no_index', CATCH, undefined],
    ['no_catch', [0, 0, 0, 0, 0], [indexOf(CPUE)]],
    ['index_too_short', CATCH, [indexOf([2, 1])]],
    ['no_decline', CATCH, [indexOf([1, 2, 3, 4, 5])]],
  ])('the status is %s where there is no estimate', (status, catches, indices) => {
    expect(fit(catches, indices)('b0')).toMatchObject({ status, estimate: NaN });
  });

  test('a weak decline leaves the interval open above, and such a stock is not projected', () => {
    const found = fit(CATCH, [indexOf([1.1, 0.8, 1.2, 0.9, 1])], { ...BIOLOGY, projection: { catch_t: 400 } });
    const { estimate, lower, upper } = found('b0');
    expect([lower < estimate, upper]).toEqual([true, Infinity]);
    expect(found('ssb', 2010)).toMatchObject({ status: 'not_determined', estimate: NaN });
  });

  test.each([
    [{ natural_mortality: 0.1 }, /needs steepness/],
    [{ ...BIOLOGY, natural_mortality: 0 }, /without natural mortality/],
    [{ ...BIOLOGY, max_age: 8 }, /no fish is ever mature/],
    [{ ...BIOLOGY, known_biomass: { year: 1990, biomass_t: 1 } }, /not a year of the fishery/],
  ])('unusable options are refused: %#', (options, message) => {
    expect(() => fit(CATCH, [indexOf(CPUE)], options)).toThrow(message);
  });
});
