import { expect, test } from 'vitest';
import { opening } from '../../src/report/assess/opening.js';
import { html } from '../../src/report/shared/html.js';

const row = (quantity, year, estimate, rest) => ({
  ...{ estimator: 'a', quantity, year, estimate, se: NaN, lower: NaN, upper: NaN, status: 'ok' },
  ...rest,
});
const textOf = (...estimates) => String(html`${opening({ estimates }, 2001)}`).replace(/<[^>]*>/g, '');

test("an assessment's report opens with the status in the last year of data, and not in a projected one", () => {
  const status = [row('status', 2000, 0.9), row('status', 2001, 0.4, { lower: 0.3, upper: 0.5 })];
  expect(textOf(row('b0', null, 5000), row('ssb', 2001, 2000), ...status, row('status', 2021, 0.1))).toBe(
    'a. The spawning biomass in 2001 is 40% of B0 (95% interval 30% to 50%): 2,000 t of an unfished 5,000 t.',
  );
});

test('estimators that agree share a finding, and a small status keeps a decimal', () => {
  expect(textOf(row('status', 2001, 0.002), row('status', 2001, 0.002, { estimator: 'b' }))).toBe(
    'a, b. The spawning biomass in 2001 is 0.2% of B0.',
  );
});

test('an estimator without a status gives the size of the stock, and a failed one gives no figure', () => {
  const numbers = row('vulnerable_numbers', 2001, 700, { lower: 500, upper: Infinity });
  expect(textOf(numbers, row('vulnerable_biomass', 2001, NaN, { status: 'no_mean_weight' }))).toBe(
    'a. The vulnerable stock in 2001 is 700 fish (95% interval 500 fish or more).',
  );
  const failed = row('vulnerable_biomass', 2001, 9000, { status: 'no_recaptures' });
  expect(textOf(row('vulnerable_biomass', 2000, 800), failed)).toBe(
    'a. There is no usable estimate for 2001 (no_recaptures).',
  );
});
