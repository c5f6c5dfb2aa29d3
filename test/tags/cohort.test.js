import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dot, shares } from '../../src/statistics/vectors.js';
import { followCohort, plainTagYear, traceToRelease } from '../../src/tags/cohort.js';

test('a cohort moves, is fished and moves again', () => {
  const movement = [
    [0.5, 0.5],
    [0, 1],
  ];
  const course = followCohort(
    plainTagYear({ movement }, () => [0.2, 0.1]),
    [100, 0],
    0,
  );
  expect([course.next().value, course.next().value]).toEqual([
    [50, 50],
    [20, 65],
  ]);
});

test('followed forward from its release or traced back from its recapture, a cohort yields the same', () => {
  const byBox = fc.array(fc.double({ min: 0.01, max: 0.9, noNaN: true }), { minLength: 3, maxLength: 3 });
  const rows = fc.array(byBox, { minLength: 3, maxLength: 3 });
  const transposed = (matrix) => matrix.map((_, to) => matrix.map((row) => row[to]));
  fc.assert(
    fc.property(rows, rows, rows, byBox, (moves, mixes, harvest, released) => {
      const [movement, mixing] = [moves.map(shares), mixes.map(shares)];
      const harvestIn = (year) => harvest[year - 1];
      const forward = followCohort(plainTagYear({ movement, mixing }, harvestIn), released, 0);
      const reversed = plainTagYear({ movement: transposed(movement), mixing: transposed(mixing) }, harvestIn);
      const back = traceToRelease(reversed, harvestIn(3), 3);
      const [tags, worth] = [forward, back].map((course) => [1, 2, 3].map(() => course.next().value)[2]);
      expect(dot(tags, harvestIn(3))).toBeCloseTo(dot(released, worth), 12);
    }),
  );
});
