import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { approximateNormalCdf } from '../../src/biology/growth.js';
import {
  ageingError,
  lengthAtAge,
  lengthGivenAge,
  selectivityAtAge,
  weightAtAge,
} from '../../src/biology/schedules.js';
import { constant } from '../../src/inference/tape/vector.js';
import { sum, tabulate } from '../../src/statistics/vectors.js';

const near = (values, digits = 12) => values.map((value) => expect.closeTo(value, digits));
const GROWTH = { linf_cm: 100, k: Math.LN2, t0: 0, cv: 0.1 };

test.each([
  [{ curve: 'logistic', a50: 6, ato95: 2 }, [4, 6, 8], [0.05, 0.5, 0.95]],
  [{ curve: 'double_normal', mu: 8, sigma_l: 2, sigma_r: 5, alpha: 2 }, [4, 6, 8, 13], [0.125, 1, 2, 1]],
  [{ curve: 'double_normal_plateau', a1: 4, a2: 3, sigma_l: 1, sigma_r: 2 }, [3, 4, 7, 9], [0.5, 1, 1, 0.5]],
  [{ curve: 'knife_edge', age: 6 }, [5, 6, 7], [0, 1, 1]],
  [{ curve: 'constant', alpha: 0.3 }, [1, 50], [0.3, 0.3]],
])('%j has the values that define it, shifted or not', (curve, ages, values) => {
  expect(selectivityAtAge(curve, ages)).toEqual(near(values));
  expect(
    selectivityAtAge(
      curve,
      ages.map((age) => age + 1.5),
      1.5,
    ),
  ).toEqual(near(values));
});

test('lengths follow the curve or the list, less any delay', () => {
  expect(lengthAtAge(GROWTH, [2, 3], 1)).toEqual(near([50, 75]));
  expect(lengthAtAge({ lengths_cm: [20, 30, 36], cv: 0.1 }, [1, 2, 3, 9], 0.5)).toEqual(near([10, 25, 33, 36]));
});

test('mean weight is exact for a square law: a·L²·(1 + cv²)', () => {
  expect(weightAtAge(GROWTH, { a_t: 2, b: 2 }, [1])).toEqual(near([2 * 2500 * 1.01], 9));
});

test('lengths are normal, and only a plus bin keeps the upper tail', () => {
  const edgesCm = [45, 50, 60];
  expect(lengthGivenAge(GROWTH, [1], { edgesCm, plusGroup: false })).toEqual([near([0.341345, 0.47725], 5)]);
  expect(lengthGivenAge(GROWTH, [1], { edgesCm, plusGroup: true })[0][2]).toBeCloseTo(0.02275, 5);
});

test('ageing error loses no fish, and is none at a CV of 0', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 40 }), fc.double({ min: 0, max: 1, noNaN: true }), (count, cv) => {
      for (const row of ageingError(
        tabulate(count, (index) => index + 1),
        cv,
      ))
        expect(sum(row)).toBeCloseTo(1, 12);
    }),
  );
  expect(ageingError([1, 2], 0)).toEqual([
    [1, 0],
    [0, 1],
  ]);
  expect(ageingError([4, 5, 6], 0.1)[1]).toEqual(near([0.158655, 0.682689, 0.158655], 5));
});

test("CASAL's normal distribution is within the 2.5e-4 that Abramowitz and Stegun state", () => {
  const xs = tabulate(121, (index) => index / 10 - 6);
  approximateNormalCdf(constant(xs))
    .toArray()
    .forEach((value, at) => expect(Math.abs(value - normalCdf(xs[at], 0, 1))).toBeLessThan(2.5e-4));
});
