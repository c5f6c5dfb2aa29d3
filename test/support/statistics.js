// Statistical assertions. Each check fails by chance about once in a million, whatever the seed.
import chiSquareQuantile from '@stdlib/stats-base-dists-chisquare-quantile';
import { expect } from 'vitest';
import { mean, sum, variance } from '../../src/statistics/vectors.js';

const FALSE_ALARM = 1e-6;
/** Standard errors: the normal quantile for that chance, two-sided. */
export const Z = 4.9;

/** Pearson's test of counts against chances, pooling cells until each expects 20. */
export function expectToFit(counts, chances) {
  const total = sum(counts);
  const cells = [{ observed: 0, expected: 0 }];
  chances.forEach((chance, index) => {
    if (chance === 0) expect(counts[index] ?? 0, `the count of impossible outcome ${index}`).toBe(0);
    if (cells.at(-1).expected >= 20) cells.push({ observed: 0, expected: 0 });
    cells.at(-1).observed += counts[index] ?? 0;
    cells.at(-1).expected += chance * total;
  });
  if (cells.length > 1 && cells.at(-1).expected < 20) {
    const last = cells.pop();
    cells.at(-1).observed += last.observed;
    cells.at(-1).expected += last.expected;
  }
  expect(cells.length, 'cells in the test').toBeGreaterThan(1);
  const statistic = sum(cells.map(({ observed, expected }) => (observed - expected) ** 2 / expected));
  expect(statistic).toBeLessThan(chiSquareQuantile(1 - FALSE_ALARM, cells.length - 1));
}

/** `slack` is relative, for rounding or a stated approximation. */
export function expectMean(sample, expected, name = 'the mean', slack = 1e-9) {
  const limit = Z * Math.sqrt(variance(sample) / sample.length) + slack * Math.abs(expected);
  expect(Math.abs(mean(sample) - expected), `${name}: ${mean(sample)} against ${expected}`).toBeLessThanOrEqual(limit);
}

/** Two samples have one mean and one variance. The errors are pooled, as they would be if that were so. */
export function expectSameMoments(a, b, name, slack = 1e-9) {
  const scale = Math.abs(mean(a));
  const compare = (left, right, what, allowance) => {
    const [n, m] = [left.length, right.length];
    const pooled = ((n - 1) * variance(left) + (m - 1) * variance(right)) / (n + m - 2);
    const message = `${what} of ${name}: ${mean(left)} against ${mean(right)}`;
    expect(Math.abs(mean(left) - mean(right)), message).toBeLessThanOrEqual(
      Z * Math.sqrt(pooled / n + pooled / m) + allowance,
    );
  };
  const squares = (sample) => {
    const centre = mean(sample);
    return sample.map((value) => (value - centre) ** 2);
  };
  compare(a, b, 'mean', slack * scale);
  compare(squares(a), squares(b), 'variance', (slack * scale) ** 2);
}
