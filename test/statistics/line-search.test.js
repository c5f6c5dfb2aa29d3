import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lastInside, minimumNear } from '../../src/statistics/line-search.js';

const position = fc.double({ min: 0.01, max: 0.99, noNaN: true });

test.each([
  ['a curve', (root) => (x) => root ** 5 - x ** 5],
  ['a jump', (root) => (x) => (x <= root ? 1e-9 : -1)],
  ['a cliff', (root) => (x) => (x <= root ? 1 : -Infinity)],
])('the root of %s is found from the inside', (_, marginFor) => {
  fc.assert(
    fc.property(position, (root) => {
      const found = lastInside(marginFor(root), 0, 1, 1e-8);
      expect(marginFor(root)(found)).toBeGreaterThanOrEqual(0);
      expect(root - found).toBeLessThanOrEqual(1e-8);
    }),
  );
});

test('a minimum at a corner is found from anywhere', () => {
  fc.assert(
    fc.property(position, position, (corner, start) => {
      expect(minimumNear((x) => Math.abs(x - corner), [0, start, 1], 1e-8)).toBeCloseTo(corner, 7);
    }),
  );
});
