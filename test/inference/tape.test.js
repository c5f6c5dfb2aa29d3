import gammaln from '@stdlib/math-base-special-gammaln';
import normalCdf from '@stdlib/stats-base-dists-normal-cdf';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Matrix } from '../../src/inference/tape/matrix.js';
import { Tape } from '../../src/inference/tape/tape.js';
import { concat, constant, data, grandTotal, parameters } from '../../src/inference/tape/vector.js';
import { dot, tabulate } from '../../src/statistics/vectors.js';
import { expectExactGradient } from '../support/gradients.js';

const grid = (from, to, count = 4001) => tabulate(count, (index) => from + ((to - from) * index) / (count - 1));
const worstError = (xs, ours, theirs, scale = Math.abs) =>
  Math.max(
    ...ours(constant(xs))
      .toArray()
      .map((value, at) => Math.abs(value - theirs(xs[at])) / scale(theirs(xs[at]))),
  );

describe('functions of constants', () => {
  test('exp and log are within two units in the last place of V8’s', () => {
    expect(worstError([...grid(-706, 709.7), ...grid(-1, 1)], (x) => x.exp(), Math.exp)).toBeLessThan(
      2 * Number.EPSILON,
    );
    const xs = [...grid(-740, 709).map(Math.exp), ...grid(0.5001, 2), 1 + 1e-15, 1 - 1e-12];
    expect(worstError(xs, (x) => x.log(), Math.log)).toBeLessThan(2 * Number.EPSILON);
  });

  test('exp and log at their edges', () => {
    expect(constant([-Infinity, -800, 0, 710, Infinity, NaN]).exp().toArray()).toEqual([
      0,
      0,
      1,
      Infinity,
      Infinity,
      NaN,
    ]);
    expect(constant([0, 1, -1, Infinity, NaN]).log().toArray()).toEqual([-Infinity, 0, NaN, Infinity, NaN]);
  });

  test('the normal distribution function and log-gamma agree with stdlib', () => {
    // Rounding x²/2 alone costs x²/2 units in the last place.
    expect(
      worstError(
        grid(-10, 10),
        (x) => x.normalCdf(),
        (x) => normalCdf(x, 0, 1),
      ),
    ).toBeLessThan(200 * Number.EPSILON);
    expect(constant([-Infinity, Infinity, NaN]).normalCdf().toArray()).toEqual([0, 1, NaN]);
    const xs = [...grid(0.001, 30), ...grid(30, 1e7)];
    expect(
      worstError(
        xs,
        (x) => x.logGamma(),
        gammaln,
        (y) => 1 + Math.abs(y),
      ),
    ).toBeLessThan(2e-14);
  });

  test('the weighted logarithm follows its floor, and passes on a NaN', () => {
    const values = constant([0.5, 0.001, 0, 0, NaN])
      .weightedLog(constant([3, 2, 1, 0, 1]), 0.01)
      .toArray();
    [3 * Math.log(0.5), 2 * Math.log(0.01 / 1.9), Math.log(0.005), 0].forEach((value, at) =>
      expect(values[at]).toBeCloseTo(value, 13),
    );
    expect(values[4]).toBeNaN();
  });

  test('rearranging', () => {
    const x = constant([1, 2, 3, 4, 5, 6]);
    expect(x.shiftOn().toArray()).toEqual([0, 1, 2, 3, 4, 11]);
    expect(x.shiftOn(3).toArray()).toEqual([0, 1, 5, 0, 4, 11]);
    expect(x.shiftOn(1).toArray()).toEqual(x.toArray());
    expect(x.gather([5, -1, 0, 0]).toArray()).toEqual([6, 0, 1, 1]);
    expect(concat([x.largest(), x.sum(), x.dot(x), 7]).toArray()).toEqual([6, 21, 91, 7]);
  });

  test('a banded matrix times several vectors is the plain product', () => {
    const size = fc.integer({ min: 1, max: 15 });
    fc.assert(
      fc.property(size, size, size, size, (rows, columns, count, band) => {
        const matrix = tabulate(rows, (i) =>
          tabulate(columns, (j) => (Math.abs(i - j) < band - 1 ? 1 + i + 3 * j : 0)),
        );
        const vectors = tabulate(count, (k) => tabulate(columns, (j) => 2 + j * k));
        const expected = vectors.flatMap((vector) => matrix.map((row) => dot(row, vector)));
        expect(Matrix.ofRows(matrix).times(constant(vectors.flat())).toArray()).toEqual(expected);
      }),
    );
  });
});

describe('gradients match central differences', () => {
  const binaries = ['plus', 'minus', 'times', 'over', 'pow', 'max', 'min', 'isAtLeast', 'weightedLog', 'dot'];
  const unaries = ['exp', 'log', 'sqrt', 'squared', 'logistic', 'normalCdf', 'logGamma', 'sum', 'largest', 'shiftOn'];
  const check = (size, build) => {
    const x = parameters(size);
    const result = build(x);
    const tape = new Tape(x, result.dot(constant(tabulate(result.length, (index) => Math.cos(index)))));
    expectExactGradient(
      tape,
      tabulate(size, (index) => 1.2 + Math.sin(1 + 2.3 * index)),
    );
  };

  test.each(binaries)('%s, for every shape of operands', (name) => {
    for (const [left, right] of [
      [1, 1],
      [4, 4],
      [7, 7],
      [1, 5],
      [5, 1],
      [6, 1],
    ]) {
      check(left + right, (x) => x.slice(0, left)[name](x.slice(left)));
      check(left, (x) => x[name](constant(grid(0.3, 2, 7).slice(0, right))));
      check(right, (x) => constant(grid(0.3, 2, 7).slice(0, left))[name](x));
    }
  });

  test.each(unaries)('%s', (name) => [1, 2, 7, 8].forEach((size) => check(size, (x) => x[name]())));

  test('binomialLog, by each operand, for small and large chances', () => {
    for (const scale of [0.001, 0.4]) {
      for (const size of [1, 4, 7]) {
        check(3 * size, (x) =>
          x
            .slice(0, size)
            .times(scale)
            .binomialLog(x.slice(size, 2 * size), x.slice(2 * size)),
        );
        check(size + 2, (x) => x.slice(2).times(scale).binomialLog(x.at(0), x.at(1)));
      }
    }
  });

  test('below the floor of a logarithm', () => check(6, (x) => x.slice(0, 3).weightedLog(x.slice(3), 5)));

  test('gathers, and concatenations that share, repeat and nest their parts', () => {
    check(5, (x) => x.gather([4, 4, -1, 0]).exp());
    check(5, (x) => {
      const [a, b] = [x.exp(), x.log()];
      const inner = concat([a, 2, b, a, x.at(1)]);
      return concat([b, inner.squared(), inner, x, a.times(b)]).squared();
    });
  });

  test('a product, by its matrix and by its vectors', () => {
    for (const [rows, columns, count] of [
      [1, 1, 1],
      [7, 3, 3],
      [6, 13, 2],
    ]) {
      const size = rows * columns;
      check(size + columns * count, (x) => new Matrix(x.slice(0, size), rows, columns).times(x.slice(size)));
    }
    const banded = Matrix.ofRows(tabulate(14, (i) => tabulate(9, (j) => (Math.abs(i - j) < 2 ? i + 2 * j : 0))));
    check(27, (x) => banded.times(x));
  });
});

describe('a tape', () => {
  // Constants are worked out a step at a time, so they are spared the merging and the reuse of memory.
  test('of any arithmetic has the value of its steps taken singly, and the gradient of that', () => {
    const moves = [
      (a, b) => a.plus(b),
      (a, b) => a.minus(b.times(0.3)),
      (a, b) => a.times(b).times(0.5),
      (a, b) => a.times(b.at(1)).plus(b.at(0)),
      (a, b) => a.over(b.squared().plus(1)),
      (a, b) => a.times(b).sum().times(0.1).from(b),
      (a, b) => a.times(b).shiftOn(a.length / 2),
      (a, b) => concat([b.slice(3), a.slice(1, 4)]),
      (a, b) => concat([a, b, a]).slice(2, 2 + a.length),
      (a) => a.times(-0.7),
      (a) => a.shiftOn(),
      (a) => a.logistic(),
      (a) => a.gather(tabulate(a.length, (index) => (index >> 1) - 1)),
    ];
    const steps = fc.array(fc.tuple(fc.constantFrom(...moves), fc.nat(3), fc.nat(20)), {
      minLength: 1,
      maxLength: 14,
      size: 'max',
    });
    fc.assert(
      fc.property(fc.constantFrom(4, 6, 14, 22), steps, (length, chosen) => {
        const objectiveOf = (x, known) => {
          const made = [known, ...x.blocks(length)];
          for (const [move, a, b] of chosen) made.unshift(move(made[a % made.length], made[b % made.length]));
          return made[0].dot(constant(tabulate(length, Math.cos))).plus(made[1].sum());
        };
        const [point, values] = [
          tabulate(2 * length, (index) => 0.6 * Math.sin(1 + 2.3 * index)),
          grid(-0.5, 0.6, length),
        ];
        const plain = (at) => objectiveOf(constant(at), constant(values)).toArray()[0];
        const [x, known] = [parameters(2 * length), data(length)];
        const tape = new Tape(x, objectiveOf(x, known));
        tape.set(known, values);
        const [gradient, alone] = [new Float64Array(point.length), new Float64Array(point.length)];
        tape.gradientAlone(point, alone);
        expect(tape.gradient(point, gradient)).toBeCloseTo(plain(point), 9);
        expect(alone).toEqual(gradient);
        const [up, down] = [1e-6, -1e-6].map((step) => plain(point.map((value, at) => value + step * Math.cos(at))));
        expect(dot(gradient, tabulate(point.length, Math.cos))).toBeCloseTo((up - down) / 2e-6, 5);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test('adds up slices as the vector that they make up, and others as they are', () => {
    const x = parameters(4);
    const [whole, gapped] = [x.squared(), x.times(10)];
    const tape = new Tape(
      x,
      grandTotal([whole.slice(0, 1), gapped.at(0), constant([1, 2]), whole.slice(1), gapped.at(2)]),
    );
    const gradient = new Float64Array(4);
    expect(tape.gradient([1, 2, 3, 4], gradient)).toBe(30 + 40 + 3);
    expect([...gradient]).toEqual([12, 4, 16, 8]);
  });

  test('takes new data, and reads vectors that its objective does not need', () => {
    const [x, y, unused] = [parameters(1), data(3), data(1)];
    const tape = new Tape(x, y.log().minus(x).squared().sum());
    const other = y.sum().times(x).plus(unused);
    tape.set(unused, [100]);
    for (const values of [
      [1, 2, 3],
      [4, 5, 9],
    ]) {
      tape.set(y, values);
      expect(tape.read(other, [2])[0]).toBe(100 + 2 * (values[0] + values[1] + values[2]));
      expect(tape.value([1])).toBeCloseTo(
        values.reduce((total, value) => total + (Math.log(value) - 1) ** 2, 0),
        13,
      );
    }
  });

  test('gives a zero gradient for an objective without parameters', () => {
    const gradient = Float64Array.of(1, 1);
    expect(new Tape(parameters(2), constant(3)).gradient([1, 2], gradient)).toBe(3);
    expect([...gradient]).toEqual([0, 0]);
  });

  test('refuses vectors that do not match', () => {
    expect(() => parameters(2).plus(data(3))).toThrow('do not match');
    expect(() => new Tape(parameters(1), parameters(1))).toThrow('second vector');
  });
});
