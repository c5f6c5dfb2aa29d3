// The methods that need no δ, and what is done where δ misleads.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/input/errors.js';
import { standardiseCpue } from '../../src/prepare/index.js';
import { prepareCpue } from '../../src/prepare/tables/cpue.js';
import { Session } from '../../src/prepare/tables/session.js';
import { lognormalMultiplier } from '../../src/random/normal.js';
import { randomAt } from '../../src/random/philox.js';
import { mean, tabulate } from '../../src/statistics/vectors.js';
import { filesOf } from '../support/files.js';
import { expectMean } from '../support/statistics.js';
import { unbalancedHauls } from './cpue-hauls.js';

const withZeros = unbalancedHauls().map((haul) => ({ ...haul, cpue: haul.cpue < 0.15 ? 0 : haul.cpue }));

// R 4.2's glm with a log link: quasipoisson, Gamma, and variance mu^p at the p of greatest pseudo-likelihood.
test.each([
  {
    method: 'quasi-poisson',
    hauls: unbalancedHauls(),
    terms: 'vessel + year * area',
    power: 1,
    dispersion: 0.6795896,
    rows: [
      ['(Intercept)', -0.3921101, 0.3085889],
      ['vesselSkua', -0.3529938, 0.3297352],
      ['year2000', 0.0170552, 0.570469],
      ['areaC', -0.0834024, 0.3772042],
    ],
  },
  {
    method: 'gamma',
    hauls: unbalancedHauls(),
    terms: 'vessel + year * area',
    power: 2,
    dispersion: 1.1504795,
    rows: [
      ['(Intercept)', -0.3465494, 0.3091656],
      ['vesselSkua', -0.4422233, 0.3069096],
      ['year2000', 0.0643002, 0.558282],
      ['areaC', -0.0724481, 0.3629716],
    ],
  },
  {
    method: 'tweedie',
    hauls: withZeros,
    terms: 'vessel + year + area',
    power: 1.7,
    dispersion: 1.1972252,
    rows: [
      ['(Intercept)', -0.4901244, 0.3003202],
      ['vesselSkua', -0.4053211, 0.3494219],
      ['year2000', 0.3728265, 0.3455234],
      ['areaC', 0.1500259, 0.3452312],
    ],
  },
])("$method gives what R's glm does", ({ method, hauls, terms, power, dispersion, rows }) => {
  const fit = standardiseCpue(hauls, { terms, method });
  expect(fit).toMatchObject({ power, dispersion: expect.closeTo(dispersion, 5) });
  for (const [name, estimate, se] of rows)
    expect(fit.coefficients).toContainEqual({ name, estimate: expect.closeTo(estimate, 5), se: expect.closeTo(se, 5) });
});

const TREND = [1, 0.5, 0.2, 0.05];
const AREAS = { a: 1, b: 0.1 };
const haulsOf = (draw, each = 25, trend = TREND) =>
  trend.flatMap((level, at) =>
    Object.entries(AREAS).flatMap(([area, density]) =>
      tabulate(each, () => ({ year: 2000 + at, area, cpue: draw(level * density) })),
    ),
  );

/** Fish come as a Poisson count, and have exponential weights. */
function compound(random, expected) {
  let [total, waited] = [0, -Math.log(random())];
  for (; waited < 8 * Math.sqrt(expected); waited -= Math.log(random())) total -= Math.log(random());
  return (total * Math.sqrt(expected)) / 8;
}

test.each([
  ['lognormal errors', (random) => (expected) => expected * lognormalMultiplier(random, 0.5)],
  ['hauls with no catch', (random) => (expected) => compound(random, expected)],
])('with %s, the tweedie index recovers the truth, and its errors match its scatter', (_, drawWith) => {
  const fits = tabulate(200, (sample) =>
    standardiseCpue(haulsOf(drawWith(randomAt(1, sample, 0))), { terms: 'year + area', method: 'tweedie' }),
  );
  TREND.forEach((level, at) => {
    const truth = level / mean(TREND);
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

test('an index is above 0 or absent, whatever the hauls', () => {
  const haul = fc.record({
    year: fc.integer({ min: 2000, max: 2002 }),
    area: fc.constantFrom('a', 'b', 'c'),
    cpue: fc.constantFrom(0, 0, 0.001, 0.05, 1, 30),
  });
  const options = fc.record({
    terms: fc.constantFrom('year', 'year + area', 'year * area'),
    method: fc.constantFrom(undefined, 'lognormal', 'tweedie', 'quasi-poisson'),
  });
  fc.assert(
    fc.property(fc.array(haul, { minLength: 12, maxLength: 40 }), options, (hauls, chosen) => {
      let index = [];
      try {
        ({ index } = standardiseCpue(hauls, chosen));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
      expect(index.filter(({ estimate }) => estimate <= 0 || estimate === Infinity)).toEqual([]);
    }),
    { numRuns: 300 },
  );
});

test('a cell with no catch adds nothing to its year, and a year with none has no index', () => {
  const hauls = haulsOf((expected) => expected, 2, [1, 1, 0]).map((haul) =>
    haul.year === 2001 && haul.area === 'b' ? { ...haul, cpue: 0 } : haul,
  );
  const { index } = standardiseCpue(hauls, { terms: 'year * area', method: 'quasi-poisson' });
  expect(index.map(({ estimate }) => estimate)).toEqual([
    expect.closeTo(1.1 / 1.05, 7),
    expect.closeTo(1 / 1.05, 7),
    NaN,
  ]);
});

async function prepared(file, options) {
  const read = (name) => [name, readFileSync(new URL(`cpue-delta/${name}`, import.meta.url))];
  const session = new Session(filesOf(Object.fromEntries([file, 'areas.csv'].map(read))));
  const { tables } = await prepareCpue(session, file, { terms: 'year + area', ...options });
  return { last: tables.index.at(-1), warnings: session.warnings.join('\n') };
}

test('where δ would leave an index below 0, the default gives way to tweedie, and a chosen δ is refused', async () => {
  const { last, warnings } = await prepared('collapse.csv', { areas: 'areas.csv' });
  expect(last.value).toBeGreaterThan(0);
  expect(warnings).toMatch(/0 or less, so this is --method tweedie/);
  await expect(prepared('collapse.csv', { areas: 'areas.csv', delta: 0.05 })).rejects.toThrow('an index of 0 or less');
});

test('where δ bends the trend there is a warning, and tweedie finds the true 0.164', async () => {
  expect((await prepared('hauls.csv')).warnings).toMatch(/bends the trend: .*2001 is 0.243 with it/);
  const { last, warnings } = await prepared('hauls.csv', { method: 'tweedie' });
  expect(Math.abs(last.value - 0.164)).toBeLessThan(1.96 * last.cv * last.value);
  expect(warnings).not.toMatch('bends');
});

test('a δ that is small beside every haul bends nothing', () => {
  const random = randomAt(1, 1, 0);
  const hauls = haulsOf((expected) => expected * lognormalMultiplier(random, 0.5));
  expect(standardiseCpue(hauls, { terms: 'year + area', delta: 1e-6 }).bent_by_delta).toEqual([]);
});
