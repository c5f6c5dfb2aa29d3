import { expect } from 'vitest';

/** Holds an objective's gradient against central differences of its value, allowing for their rounding. */
export function expectExactGradient(objective, point, step = 1e-5) {
  const gradient = new Float64Array(point.length);
  const value = objective.gradient(point, gradient);
  const valueAt = (index, offset) => objective.value(point.with(index, point[index] + offset));
  point.forEach((_, index) => {
    const difference = (valueAt(index, step) - valueAt(index, -step)) / (2 * step);
    const allowed = 1e-6 * (1 + Math.abs(difference)) + (1e-13 * Math.abs(value)) / step;
    expect(Math.abs(gradient[index] - difference), `parameter ${index}: ${difference}`).toBeLessThan(allowed);
  });
}
