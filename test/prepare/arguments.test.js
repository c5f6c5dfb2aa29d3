import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/input/errors.js';
import * as prepare from '../../src/prepare/index.js';
import { tabulate } from '../../src/statistics/vectors.js';

const fish = tabulate(8, (at) => ({
  age: 2 + at,
  length_cm: 150 - 120 * 0.8 ** at + (at % 3),
  weight_kg: 1 + at ** 2,
}));
const only = (...fields) => fish.map((one) => Object.fromEntries(fields.map((field) => [field, one[field]])));
const CALLS = {
  scaleAges: [only('length_cm'), only('length_cm', 'age'), 10],
  summariseBoxes: [
    ['a'],
    [{ box: 'a', year: 2004, hooks: 10, catch_kg: 3 }],
    [{ box: 'a', year: 2004, tags: 2 }],
    [2000, 2005],
  ],
  standardiseCpue: [tabulate(6, (at) => ({ year: 2000 + (at % 2), cpue: 1 + at })), { terms: 'year', delta: 0.1 }],
  estimateDetection: [{ both: 80, visual_only: 20, electronic_only: 10, without_detector: 5 }],
  estimateDispersion: [tabulate(4, (at) => ({ scanned: 50, recaptures: at }))],
  fitGrowth: [only('age', 'length_cm')],
  fitWeight: [only('length_cm', 'weight_kg')],
  estimateMortality: [tabulate(4, (at) => ({ age: 3 + at, fish: 40 - 9 * at })), 3],
  fitMovement: [tabulate(4, (at) => ({ distance_km: 5 + at, years_at_liberty: 1 }))],
  fitTagLoss: [tabulate(6, (at) => ({ years_at_liberty: 1 + at, tags_remaining: 1 + (at % 2) }))],
};

const pathsToNumbers = (value) =>
  typeof value === 'object'
    ? Object.entries(value).flatMap(([key, inner]) => pathsToNumbers(inner).map((path) => [key, ...path]))
    : typeof value === 'number'
      ? [[]]
      : [];

test.each(Object.keys(prepare))('%s refuses a wrong value in any number, and names its field', (name) => {
  expect(() => prepare[name](...CALLS[name])).not.toThrow();
  expect(() => prepare[name]()).toThrow(InputError);
  const wrong = fc.constantFrom('12', 'twelve', NaN, -1, Infinity, [3], {});
  fc.assert(
    fc.property(fc.constantFrom(...pathsToNumbers(CALLS[name])), wrong, (path, value) => {
      const isYear = path.at(-1) === 'year' || (name === 'summariseBoxes' && path[0] === '3');
      fc.pre(!(isYear && ['12', -1, Infinity].includes(value)));
      const call = structuredClone(CALLS[name]);
      path.slice(0, -1).reduce((inner, key) => inner[key], call)[path.at(-1)] = value;
      expect(() => prepare[name](...call)).toThrow(InputError);
      if (/\D/.test(path.at(-1))) expect(() => prepare[name](...call)).toThrow(`.${path.at(-1)}: `);
    }),
    { numRuns: 60 },
  );
});

test.each([
  [
    'estimateDetection',
    [{ both: '80', visual_only: '20', electronic_only: '10' }],
    'detections.both: "80" is not allowed here. Give a number',
  ],
  ['estimateDispersion', [[{ scanned: 2, recaptures: 3 }]], 'hauls[0].recaptures: there are more'],
  ['fitTagLoss', [[{ years_at_liberty: 1, tags_remaining: 0 }]], 'fish[0].tags_remaining: 0 is too small'],
  ['fitTagLoss', [CALLS.fitTagLoss[0], { initialLoss: 'false' }], 'options.initialLoss'],
  ['standardiseCpue', [CALLS.standardiseCpue[0], { terms: 'year + vessel' }], 'records[0].vessel: this factor has no'],
  ['standardiseCpue', [CALLS.standardiseCpue[0], { terms: 'year', areas: { a: 1 } }], /options.areas: .*Give a Map/],
  ['standardiseCpue', [CALLS.standardiseCpue[0], { terms: 'year', method: 'tweedy' }], 'Write "tweedie"'],
  [
    'fitMovement',
    [
      CALLS.fitMovement[0],
      { network: { widthsKm: [1, 1], neighbours: [[1], [2]] }, releases: [1, 1], harvestRates: [0.1, 0.1] },
    ],
    'fleet.network.neighbours',
  ],
])('%s explains %#', (name, call, message) => {
  expect(() => prepare[name](...call)).toThrow(message);
});

test('names may be numbers, years of CPUE may be text, and records may have other fields', () => {
  const haul = { box: 1, year: 2004, hooks: 10, catch_kg: 3, catch_fish: null, vessel: 'Skua' };
  expect(prepare.summariseBoxes([1], [haul], [], [-Infinity, Infinity]).boxes[0].cpue_t_per_1000_hooks.estimate).toBe(
    0.3,
  );
  const [records, options] = CALLS.standardiseCpue;
  const asText = records.map((record) => ({ ...record, year: String(record.year) }));
  expect(prepare.standardiseCpue(asText, options)).toEqual(prepare.standardiseCpue(records, options));
});
