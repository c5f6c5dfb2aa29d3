import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { chapman } from '../../src/estimate/chapman.js';
import { poissonLimits } from '../../src/estimate/mark-recapture/intervals.js';
import { petersen } from '../../src/estimate/petersen.js';
import { estimatorsSchemaFor } from '../../src/methods/choices.js';
import { zeros } from '../../src/statistics/vectors.js';
import { PERFECT_TAGS } from '../../src/tags/rates.js';

const schema = await estimatorsSchemaFor();

/** The last year's estimates of numbers and biomass. */
function estimate(options, data, tags = PERFECT_TAGS) {
  const years = data.releases.map((_, index) => 2000 + index);
  const [choice] = schema.parse([options]);
  const estimator = { petersen, chapman }[choice.method].create(choice.options, {
    years,
    recaptureYears: years.slice(-1),
    assumptions: { tags },
  });
  const [numbers, biomass] = estimator.estimate({ years, ...data });
  return { numbers, biomass };
}

/** One release and one sample, of fish that weigh 0.01 t. */
const closed = (released, scanned, recaptured) => ({
  releases: [released, 0],
  catchNumbers: [0, scanned],
  catchTonnes: [0, scanned / 100],
  recaptures: [[0, recaptured], zeros(2)],
});

// Textbook cases, as the R package FSA computes them. Its Poisson limits are good to only 2e-6: see the test after.
describe.each([
  {
    name: 'Krebs',
    data: closed(948, 421, 167),
    petersen: {
      estimate: 2389.86826347305,
      variance: 20633.9832513967,
      poisson: [2053.68461412, 2798.17143556],
      binomial: [2129.45141955, 2711.46149525],
    },
    chapman: {
      estimate: 2382.79761904762,
      variance: 16655.518064277,
      normal: [2129.85199884, 2635.74323925],
      poisson: [2049.18459748, 2787.22814829],
    },
  },
  {
    name: 'Ricker',
    data: closed(109, 177, 57),
    petersen: {
      estimate: 338.473684210526,
      variance: 1362.64567235263,
      poisson: [261.24532344, 446.89467588],
      binomial: [275.07471888, 429.31862394],
    },
    chapman: {
      estimate: 336.586206896552,
      variance: 615.586771196517,
      normal: [287.957499, 385.2149148],
      poisson: [260.58940672, 442.27479439],
    },
  },
  {
    name: 'Seber',
    data: closed(500, 149, 7),
    petersen: {
      estimate: 10642.8571428571,
      variance: 15421282.7988338,
      poisson: [5165.47710225, 26471.40568149],
      binomial: [5296.64325116, 26185.88651812],
    },
    chapman: {
      estimate: 9392.75,
      variance: 9133595.3125,
      normal: [3469.37847038, 15316.12152962],
      poisson: [4871.69540526, 19700.87622463],
    },
  },
])('$name', (example) => {
  test.each(['petersen', 'chapman'])('%s, in numbers and biomass', (method) => {
    const { estimate: abundance, variance, ...intervals } = example[method];
    for (const [interval, limits] of Object.entries(intervals)) {
      const { numbers, biomass } = estimate({ method, interval }, example.data);
      const expected = { estimate: abundance, se: Math.sqrt(variance), lower: limits[0], upper: limits[1] };
      for (const [field, value] of Object.entries(expected)) {
        const digits = interval === 'poisson' && (field === 'lower' || field === 'upper') ? 5 : 8;
        expect(numbers[field] / value).toBeCloseTo(1, digits);
        expect((100 * biomass[field]) / value).toBeCloseTo(1, digits);
      }
    }
  });
});

test.each([
  ['Ricker', 'petersen', closed(109, 177, 57), 261.24537436, 446.894703444],
  ['Seber', 'petersen', closed(500, 149, 7), 5165.47714842, 26471.35377924],
  ['Seber', 'chapman', closed(500, 149, 7), 4871.69544599, 19700.84772266],
])("%s, %s: the Poisson limits are those from R's qgamma", (_, method, data, lower, upper) => {
  expect(estimate({ method, interval: 'poisson' }, data).numbers).toMatchObject({
    lower: expect.closeTo(lower, 7),
    upper: expect.closeTo(upper, 7),
  });
});

describe('tags available over several release years', () => {
  const data = {
    releases: [100, 200, 50],
    catchNumbers: [1000, 1000, 1000],
    catchTonnes: [10, 10, 10],
    recaptures: [
      [4, 10, 5],
      [0, 6, 15],
      [0, 0, 3],
    ],
  };
  const available = (options, tags) => {
    const recaptures = options.max_years_at_liberty === 1 ? 15 : 20;
    return (estimate({ method: 'petersen', ...options }, data, tags).numbers.estimate * recaptures) / 1000;
  };
  const s = Math.exp(-0.15);
  const rates = { natural_mortality: 0.1, tag_loss: 0.05, tagging_mortality: 0.2 };

  test('fall with deaths, loss and earlier recaptures, those within a season included', () => {
    expect(available(rates)).toBeCloseTo(((80 - 4) * s - 10) * s + (160 - 6) * s, 10);
  });
  test("can have the season's own recaptures taken off", () => {
    expect(available({ ...rates, tags_available: 'after_recaptures' })).toBeCloseTo(available(rates) - 20, 10);
  });
  test('stop at the limit on years at liberty', () => {
    expect(available({ ...rates, max_years_at_liberty: 1 })).toBeCloseTo((160 - 6) * s, 10);
  });
  test('allow for recaptures that were missed', () => {
    expect(available({ detection: 0.5 })).toBeCloseTo(0.5 * (100 - 8 - 20 + 200 - 12), 10);
  });
  test('follow the retention of two tags', () => {
    const kept = (years) => 1 - (1 - Math.exp(-0.4 * years)) ** 2;
    expect(available({ tag_loss: 0.4, double_tagged: true })).toBeCloseTo(
      (96 - 10 / kept(1)) * kept(2) + 194 * kept(1),
      10,
    );
  });
  test('take the true rates, unless an option says otherwise', () => {
    const truth = { ...PERFECT_TAGS, ...rates };
    expect(available({}, truth)).toBe(available(rates));
    expect(available({ tag_loss: 0 }, truth)).toBe(available({ ...rates, tag_loss: 0 }));
  });
});

describe('edges', () => {
  test('no recaptures is a status, though Chapman still has a value and can be told to use it', () => {
    const data = closed(9, 99, 0);
    expect(estimate('petersen', data).numbers).toMatchObject({ estimate: NaN, status: 'no_recaptures' });
    expect(estimate('chapman', data).numbers).toMatchObject({ estimate: 999, status: 'no_recaptures' });
    expect(estimate({ method: 'chapman', zero_recaptures: 'use' }, data).numbers).toMatchObject({
      estimate: 999,
      status: 'ok',
    });
  });

  test.each([
    [closed(10, 0, 0), 'no_catch'],
    [closed(0, 10, 0), 'no_tags'],
    [closed(3, 10, 4), 'too_many_recaptures'],
  ])('data that allow no estimate say why (%#)', (data, status) =>
    expect(estimate('chapman', data).biomass.status).toBe(status),
  );

  test('Chapman can leave out the mean weight, as CCAMLR does', () => {
    expect(estimate({ method: 'chapman', mean_weight_t: 0 }, closed(99, 500, 4)).biomass.estimate).toBeCloseTo(100, 12);
  });

  test.each([1, 2, 4, 8])('with %i recaptures expected, the default interval covers at least 95%%', (mean) => {
    let [chance, covered] = [Math.exp(-mean), 0];
    for (let recaptured = 0; recaptured < 60; chance *= mean / ++recaptured) {
      const { lower, upper } = estimate('chapman', closed(1000, 1000, recaptured)).numbers;
      if (lower <= 1e6 / mean && 1e6 / mean <= upper) covered += chance;
    }
    expect(covered).toBeGreaterThanOrEqual(0.95);
  });

  test('the default interval is ordered and positive, even with one recapture', () => {
    const extra = fc.integer({ min: 0, max: 1e5 });
    const recaptures = fc.oneof(fc.constant(1), fc.integer({ min: 1, max: 500 }));
    fc.assert(
      fc.property(fc.constantFrom('petersen', 'chapman'), recaptures, extra, extra, (method, m, tags, fish) => {
        const { lower, estimate: middle, upper } = estimate(method, closed(m + tags, m + fish, m)).biomass;
        expect(0 < lower && lower <= middle && middle < upper && upper < Infinity).toBe(true);
      }),
      { examples: [['chapman', 1, 0, 0]] },
    );
  });
});

test('a catch in numbers alone gives an estimate in numbers, and one of biomass only with a mean weight', () => {
  const data = { ...closed(200, 83, 4), catchTonnes: [0, NaN] };
  const { numbers, biomass } = estimate('chapman', data);
  expect(numbers).toMatchObject({ status: 'ok', estimate: expect.closeTo((201 * 84) / 5 - 1, 9) });
  expect(biomass.status).toBe('no_mean_weight');
  expect(estimate({ method: 'chapman', mean_weight_t: 0.02 }, data).biomass.estimate).toBeCloseTo(67.516, 9);
});

test.each([
  [200, 173.2408826815, 229.7219816654],
  [500, 457.1285768996, 545.8092685652],
  [1000, 938.9730184077, 1063.9521360163],
  [5000, 4862.3591886949, 5140.548948535],
])("Poisson limits for %d recaptures are those of R's qgamma", (count, ...limits) => {
  expect(poissonLimits(count)).toEqual(limits.map((limit) => expect.closeTo(limit, 7)));
});
