import fc from 'fast-check';
import { expect, test } from 'vitest';
import { standardiseCpue } from '../../src/prepare/index.js';
import { normal } from '../../src/random/normal.js';
import { randomAt } from '../../src/random/philox.js';
import { mean, tabulate } from '../../src/statistics/vectors.js';
import { expectMean } from '../support/statistics.js';
import { unbalancedHauls } from './cpue-hauls.js';

test("the coefficients are those of R's lm on an unbalanced design with empty cells", () => {
  // R 4.2: lm(log(cpue + mean(cpue) / 10) ~ vessel + year * area), with year a factor.
  const fromR = [
    ['(Intercept)', -0.543759641656, 0.239395370156],
    ['vesselPetrel', -0.124917387283, 0.163672367382],
    ['vesselSkua', -0.124429923847, 0.237648487984],
    ['year1998', 0.343466810215, 0.348990441472],
    ['year1999', -0.826885687767, 0.429031243144],
    ['year2000', -0.134617770007, 0.432293019089],
    ['areaB', -0.107100543218, 0.249768318002],
    ['areaC', -0.293466476438, 0.281058827596],
    ['year1998:areaB', -0.688471046446, 0.41617634297],
    ['year1999:areaB', 0.328985690784, 0.503242354849],
    ['year2000:areaB', 0.586972676328, 0.5299963152],
    ['year1998:areaC', NaN, NaN],
    ['year1999:areaC', -0.401101183187, 0.955493500105],
    ['year2000:areaC', NaN, NaN],
  ];
  const fit = standardiseCpue(unbalancedHauls(), { terms: 'vessel + year * area' });
  const close = (value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 9));
  expect(fit.coefficients).toEqual(
    fromR.map(([name, estimate, se]) => ({ name, estimate: close(estimate), se: close(se) })),
  );
  expect(fit.residual_sd).toBeCloseTo(0.830546688079, 9);
  expect(fit.adjusted_r_squared).toBeCloseTo(0.0401081444141, 9);
  expect(fit.empty_cells).toEqual(['year 1998 × area A', 'year 2000 × area C']);
});

const YEARS = [2001, 2002, 2004, 2005];
const YEAR_EFFECTS = [0, -0.7, 0.2, -0.4];
const AREAS = new Map([
  ['A', 900],
  ['B', 1100],
  ['C', 2900],
]);
const VESSELS = { p: 0, q: 0.9, r: 0.2 };
/** Each area has a straight trend of its own, so interpolating its interaction is exact. */
const logCpue = (year, area) => YEAR_EFFECTS[YEARS.indexOf(year)] + { A: 0, B: 0.3, C: -0.2 }[area] * (year - 2002);

function haulsOf(error, isFished = () => true) {
  const cells = YEARS.flatMap((year) =>
    [...AREAS.keys()].flatMap((area) => (isFished(year, area) ? { year, area } : [])),
  );
  return cells.flatMap(({ year, area }) =>
    Object.entries(VESSELS).map(([vessel, power]) => ({
      year,
      area,
      vessel,
      cpue: Math.exp(logCpue(year, area) + power + error()) - 0.05,
    })),
  );
}

/** For the median vessel. */
const totals = YEARS.map((year) =>
  [...AREAS].reduce((total, [area, size]) => total + size * (Math.exp(logCpue(year, area) + 0.2) - 0.05), 0),
);
const TRUE_INDEX = totals.map((total) => total / mean(totals));
const OPTIONS = { terms: 'vessel + year * area', areas: AREAS, delta: 0.05 };

test('an empty cell is filled on the line between its neighbours, whichever cell it is', () => {
  fc.assert(
    fc.property(fc.constantFrom(2002, 2004), fc.constantFrom('A', 'B', 'C'), (emptyYear, emptyArea) => {
      const { index } = standardiseCpue(
        haulsOf(
          () => 0,
          (year, area) => year !== emptyYear || area !== emptyArea,
        ),
        OPTIONS,
      );
      index.forEach(({ estimate }, at) => expect(estimate).toBeCloseTo(TRUE_INDEX[at], 9));
    }),
    { numRuns: 20 },
  );
});

test('the index recovers the truth, with errors that match its scatter', () => {
  const random = randomAt(1, 1, 0);
  const fits = tabulate(300, () =>
    standardiseCpue(
      haulsOf(
        () => 0.02 * normal(random),
        (year, area) => year !== 2002 || area !== 'A',
      ),
      OPTIONS,
    ),
  );
  TRUE_INDEX.forEach((truth, at) => {
    const figures = fits.map(({ index }) => index[at]);
    expectMean(
      figures.map(({ estimate }) => estimate),
      truth,
    );
    expectMean(
      figures.map(({ estimate, se }) => (estimate - truth) ** 2 - se ** 2),
      0,
    );
  });
});

test('years that cannot be told from vessels give no index', () => {
  const hauls = haulsOf(() => 0).filter(({ year, vessel }) => (year === 2005) === (vessel === 'r'));
  expect(standardiseCpue(hauls, OPTIONS).index.map(({ estimate }) => estimate)).toEqual([NaN, NaN, NaN, NaN]);
});
