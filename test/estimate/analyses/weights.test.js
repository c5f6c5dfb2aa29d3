import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compositionOverdispersion, processErrorCv } from '../../../src/estimate/integrated/analyses/lack-of-fit.js';
import { francisOverdispersion, tagDispersion } from '../../../src/estimate/integrated/analyses/overdispersion.js';
import { cellsOf, classValues, residualOf } from '../../../src/estimate/integrated/analyses/residuals.js';
import { lognormalMultiplier, sigmaOfCv } from '../../../src/random/normal.js';
import { randomAt } from '../../../src/random/philox.js';
import { mean, shares, tabulate, zeros } from '../../../src/statistics/vectors.js';
import { expectMean } from '../../support/statistics.js';

const agesTo = (last) => tabulate(last, (index) => ({ age: index + 1 }));
const column = (values) => values.map((value) => [value]);

/** `expected` and `precision` may each be one row for all years, or one number for all cells. */
function seriesOf(kind, columns, observed, expected, precision) {
  const spread = (values) =>
    Array.isArray(values[0]) ? values : observed.map((row) => row.map((_, at) => values[at] ?? values));
  const years = observed.map((_, row) => 2001 + row);
  return { name: 's', kind, years, columns, observed, expected: spread(expected), precision: spread(precision) };
}

function multinomial(random, chances, size) {
  const counts = zeros(chances.length);
  for (let fish = 0; fish < size; fish++) {
    let [left, index] = [random(), 0];
    while (index < chances.length - 1 && (left -= chances[index]) > 0) index++;
    counts[index]++;
  }
  return counts;
}

describe("Francis's method", () => {
  const observed = [
    [0.4, 0.6],
    [0.5, 0.5],
    [0.9, 0.1],
  ];

  test('is the variance of the standardised mean ages', () => {
    // Mean ages 1.6, 1.5 and 1.1 against 1.5, with √(v/N) = 0.1: the residuals are 1, 0 and −4.
    expect(francisOverdispersion(seriesOf('age_composition', agesTo(2), observed, [0.5, 0.5], 25))).toBeCloseTo(7, 10);
  });

  test('leaves out a year with no sample, and gives nothing for two years', () => {
    const sizes = [25, 25, 25, 0].map((size) => [size, size]);
    const gapped = seriesOf('age_composition', agesTo(2), [...observed, [0, 0]], [0.5, 0.5], sizes);
    expect(francisOverdispersion(gapped)).toBeCloseTo(7, 10);
    expect(francisOverdispersion({ ...gapped, years: [2001, 2002] })).toBeNaN();
  });

  test('takes lengths at the middles of their bins, for both sexes', () => {
    const columns = [0, 1].flatMap((sex) => [20, 30, 50].map((lengthCm) => ({ sex, lengthCm })));
    expect(classValues(columns)).toEqual([25, 40, 60, 25, 40, 60]);
  });
});

test('both methods for compositions find that 2,000 fish were really 400', () => {
  const chances = shares([2, 4, 6, 7, 6, 5, 4, 3]);
  const samples = tabulate(100, (replicate) => {
    const random = randomAt(1, replicate, 0);
    const observed = tabulate(10, () => shares(multinomial(random, chances, 400)));
    return seriesOf('age_composition', agesTo(8), observed, chances, 2000);
  });
  expectMean(samples.map(francisOverdispersion), 5);
  // A Poisson deviance has the mean 1 + 1/(6μ), and no class expects fewer than 21 fish.
  expectMean(samples.map(compositionOverdispersion), 5, "Candy's", 1 / (6 * 21));
});

describe("Candy's method for compositions", () => {
  test("matches R's glm", () => {
    // R 4.2.2: glm(n ~ factor(y) + (a + I(a^2)) * (y + I(y^2)), offset = log(e), family = poisson)
    const counts = [
      [12, 30, 28, 20, 10],
      [25, 18, 40, 9, 8],
      [5, 45, 20, 30, 0],
      [18, 22, 41, 7, 12],
    ];
    const series = seriesOf('age_composition', agesTo(5), counts.map(shares), [0.15, 0.3, 0.3, 0.15, 0.1], 100);
    expect(compositionOverdispersion(series)).toBeCloseTo(77.3508619081 / 10, 7);
  });

  test('takes no smooth lack of fit for error', () => {
    const slope = fc.double({ min: -0.3, max: 0.3, noNaN: true });
    fc.assert(
      fc.property(slope, slope, (tilt, drift) => {
        const observed = tabulate(6, (year) =>
          shares(tabulate(7, (age) => Math.exp((tilt + (drift * year) / 3) * age))),
        );
        expect(compositionOverdispersion(seriesOf('age_composition', agesTo(7), observed, 1 / 7, 500))).toBeCloseTo(
          0,
          6,
        );
      }),
      { numRuns: 20 },
    );
  });
});

describe('tag dispersion', () => {
  test('pools lengths, then takes the variance of (O − E) / √E', () => {
    const lengths = [{ lengthCm: 50 }, { lengthCm: 60 }];
    const first = seriesOf('recaptures', lengths, [[5, 1], [0, 4]], [3, 1], 1000); // prettier-ignore
    const second = seriesOf('recaptures', lengths, [[0, 0]], [6, 10], 1000);
    expect(tagDispersion([first, second])).toBeCloseTo(7, 10);
    expect(tagDispersion([first])).toBeNaN();
    expect(tagDispersion([second, second, second])).toBeNaN();
  });

  test('is 4 where tags come back in fours', () => {
    const dispersions = tabulate(200, (replicate) => {
      const random = randomAt(2, replicate, 0);
      const poisson = (rate) => {
        let count = 0;
        for (let time = -Math.log(random()); time < rate; time -= Math.log(random())) count++;
        return count;
      };
      const expected = tabulate(30, (event) => 8 + event);
      const observed = expected.map((each) => 4 * poisson(each / 4));
      return tagDispersion([seriesOf('recaptures', [{}], column(observed), column(expected), 1)]);
    });
    expectMean(dispersions, 4);
  });
});

describe('process error', () => {
  test("follows from the residual mean square of R's lm", () => {
    // R 4.2.2: summary(lm(log(o) ~ year, weights = 1 / log(1 + cv^2)))$sigma^2
    const [meanSquare, cvs] = [9.3423964351, [0.1, 0.2, 0.1, 0.15, 0.2, 0.1]];
    const sampling = mean(cvs.map((cv) => Math.log(1 + cv ** 2)));
    const cv = processErrorCv(seriesOf('index', [{}], column([1.3, 0.7, 1.5, 0.6, 1.1, 0.5]), 1, column(cvs)));
    expect(Math.log(Math.exp(sampling) + cv ** 2)).toBeCloseTo(meanSquare * sampling, 9);
  });

  test('is 0 for a pure trend, and unknown for two years', () => {
    expect(processErrorCv(seriesOf('index', [{}], column([1, 2, 4, 8]), 1, 0.1))).toBe(0);
    expect(processErrorCv(seriesOf('index', [{}], column([1, 2]), 1, 0.1))).toBeNaN();
  });

  test('of 0.8 is found in abundances at length, under a curved lack of fit', () => {
    const lengths = tabulate(8, (bin) => ({ lengthCm: 30 + 10 * bin }));
    const sigma = sigmaOfCv(Math.hypot(0.3, 0.8));
    const variances = tabulate(200, (replicate) => {
      const random = randomAt(3, replicate, 0);
      const observed = tabulate(5, (year) =>
        lengths.map((_, bin) => Math.exp(0.05 * year * (bin - 3) ** 2) * lognormalMultiplier(random, sigma)),
      );
      return Math.log(1 + 0.3 ** 2 + processErrorCv(seriesOf('abundance_at_length', lengths, observed, 1, 0.3)) ** 2);
    });
    expectMean(variances, sigma ** 2);
  });
});

test('residuals have mean 0 and variance 1 under their own likelihood', () => {
  const random = randomAt(4, 0, 0);
  const draws = (make) => tabulate(4000, make);
  const all = [
    seriesOf('index', [{}], column(draws(() => 7 * lognormalMultiplier(random, sigmaOfCv(0.9)))), 7, 0.9),
    seriesOf('age_composition', agesTo(1), column(draws(() => multinomial(random, [0.4, 0.6], 20)[0] / 20)), 0.4, 20),
    seriesOf('recaptures', [{ lengthCm: 9 }], column(draws(() => multinomial(random, [0.4, 0.6], 20)[0])), 8, 20),
  ];
  for (const series of all) {
    const residuals = cellsOf(series).map((cell) => residualOf(series.kind, cell));
    expectMean(residuals, 0, series.kind);
    expectMean(
      residuals.map((each) => each ** 2),
      1,
      series.kind,
    );
  }
});
