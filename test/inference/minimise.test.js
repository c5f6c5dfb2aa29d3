import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deltaMethod, logInterval } from '../../src/inference/delta-method.js';
import { minimise } from '../../src/inference/minimise.js';
import { Matrix } from '../../src/inference/tape/matrix.js';
import { Tape } from '../../src/inference/tape/tape.js';
import { constant, parameters } from '../../src/inference/tape/vector.js';
import { tabulate } from '../../src/statistics/vectors.js';

function tapeOf(size, objective) {
  const x = parameters(size);
  return new Tape(x, objective(x));
}

const rosenbrock = (size) =>
  tapeOf(size, (x) => {
    const [head, tail] = [x.slice(0, size - 1), x.slice(1)];
    return tail.minus(head.squared()).squared().times(100).plus(head.from(1).squared()).sum();
  });

test.each([2, 20])('Rosenbrock’s function in %i dimensions has its minimum at 1', (size) => {
  const fit = minimise(
    rosenbrock(size),
    tabulate(size, (index) => (index % 2 ? 1 : size > 2 ? 0 : -1.2)),
  );
  expect(fit.verdict).toBe('converged');
  for (const value of fit.point) expect(value).toBeCloseTo(1, 2);
});

test('a bound holds its parameter, which then has no variance', () => {
  const fit = minimise(rosenbrock(2), [-1.2, 1], { upper: [0.5, 9] });
  expect(fit).toMatchObject({ verdict: 'converged', free: [1] });
  expect(fit.point).toEqual([0.5, expect.closeTo(0.25, 4)]);
  expect(fit.covariance.map((row) => [...row])).toEqual([
    [0, 0],
    [0, expect.closeTo(1 / 200, 8)],
  ]);
});

test('a convex quadratic in any box, with any parameters fixed, meets the Karush–Kuhn–Tucker conditions', () => {
  const numbers = (length) => fc.array(fc.integer({ min: -9, max: 9 }), { minLength: length, maxLength: length });
  fc.assert(
    fc.property(numbers(25), numbers(5), numbers(5), numbers(5), (matrix, target, ends, otherEnds) => {
      const design = new Matrix(constant(matrix), 5, 5);
      const tape = tapeOf(5, (x) => design.times(x).minus(constant(target)).squared().plus(x.squared()).sum());
      const [lower, upper] = [Math.min, Math.max].map((pick) => ends.map((end, at) => pick(end, otherEnds[at])));
      const { point, gradient, verdict } = minimise(tape, [0, 0, 0, 0, 0], { lower, upper });
      expect(verdict).toBe('converged');
      point.forEach((value, at) => {
        expect(value >= lower[at] && value <= upper[at]).toBe(true);
        if (value > lower[at]) expect(gradient[at]).toBeLessThan(1e-3);
        if (value < upper[at]) expect(gradient[at]).toBeGreaterThan(-1e-3);
      });
    }),
  );
});

test('a minimum far from the start is reached', () => {
  expect(
    minimise(
      tapeOf(1, (x) => x.minus(3e6).squared()),
      [0],
    ).point[0],
  ).toBeCloseTo(3e6, 2);
});

test('verdicts: a ridge, a slope without end, and a start where nothing is defined', () => {
  expect(
    minimise(
      tapeOf(2, (x) => x.sum().exp().minus(x.sum())),
      [1, 2],
    ).verdict,
  ).toBe('singular_hessian');
  expect(
    minimise(
      tapeOf(1, (x) => x.negated()),
      [0],
    ).verdict,
  ).toBe('not_converged');
  expect(
    minimise(
      tapeOf(1, (x) => x.log()),
      [-1],
    ).verdict,
  ).toBe('not_converged');
});

test('the delta method gives a Poisson mean the standard error √(mean / n)', () => {
  const counts = constant([3, 7, 4, 6, 10]);
  const fit = minimise(
    tapeOf(1, (logMean) => logMean.exp().minus(counts.times(logMean)).sum()),
    [0],
  );
  const [mean] = deltaMethod(fit, ([logMean]) => [Math.exp(logMean)]);
  expect(mean).toMatchObject({ estimate: expect.closeTo(6, 3), se: expect.closeTo(Math.sqrt(6 / 5), 3) });
  expect(logInterval(mean).upper).toBeCloseTo(6 * Math.exp(1.96 / Math.sqrt(30)), 2);
});
