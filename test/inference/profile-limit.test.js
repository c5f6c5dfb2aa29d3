import fc from 'fast-check';
import { expect, test } from 'vitest';
import { minimise, withFlatDirections } from '../../src/inference/minimise.js';
import { profileSide } from '../../src/inference/profile-limit.js';
import { Tape } from '../../src/inference/tape/tape.js';
import { parameters } from '../../src/inference/tape/vector.js';

function minimumOf(size, objectiveOf) {
  const point = parameters(size);
  const tape = new Tape(point, objectiveOf(...point.blocks(1)));
  const minimum = minimise(tape, new Array(size).fill(0.1));
  return { minimum, limit: (reach) => profileSide(tape, minimum, 0, reach).limit?.[0] };
}

test('the limits of a correlated normal are 1.96 standard errors', () => {
  fc.assert(
    fc.property(fc.double({ min: 0.01, max: 2, noNaN: true }), fc.integer({ min: -3, max: 3 }), (se, slope) => {
      const { limit } = minimumOf(2, (x, y) =>
        x
          .over(se)
          .squared()
          .plus(y.minus(x.times(slope)).squared())
          .times(0.5),
      );
      for (const sign of [-1, 1]) expect(Math.abs(limit(10 * sign) / (1.96 * se * sign) - 1)).toBeLessThan(0.025);
    }),
  );
});

test('those of the mean of one Poisson count solve λ − ln λ = 2.92: 0.0571 and 4.403', () => {
  const { limit } = minimumOf(1, (log) => log.exp().minus(log));
  expect(limit(-7)).toBeCloseTo(Math.log(0.0571), 0.7);
  expect(limit(7)).toBeCloseTo(Math.log(4.403), 1);
});

test('an objective that levels off less than 1.92 higher has no limit', () => {
  expect(minimumOf(1, (x) => x.squared().negated().exp().times(-1.5)).limit(7)).toBeUndefined();
});

test('a flat direction leaves the standard error of what does not depend on it', () => {
  const { minimum } = minimumOf(3, (x, y, z) => x.over(0.2).squared().plus(y.plus(z).squared()).times(0.5));
  expect(minimum.verdict).toBe('singular_hessian');
  const { covariance } = withFlatDirections(minimum);
  expect(Math.sqrt(covariance[0][0])).toBeCloseTo(0.2, 4);
  expect(covariance[1][1]).toBeGreaterThan(100);
});
