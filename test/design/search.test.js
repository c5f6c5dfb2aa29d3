import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Forecaster } from '../../src/design/forecast.js';
import { outlineOf, spreadByWeights } from '../../src/design/programme.js';
import { runDesign } from '../../src/design/run.js';
import { bestResearch, bestSpread, wholeTags } from '../../src/design/search.js';
import { projected } from '../../src/design/simplex.js';
import { shares, sum } from '../../src/statistics/vectors.js';
import { AGES, changed } from '../support/small-scenarios.js';
import { Z } from '../support/statistics.js';
import { allSplits, closedStock, effortFor, exactChapmanRmse, executor, problemOf } from './support.js';

const needOf = ({ needs }, spread, varying = 'tags') =>
  needs.find((need) => need.spread === spread && need.varying === varying);

describe("Agnew et al.'s rule", () => {
  // With no movement, Petersen over the truth is Σh·p / Σh·x, whose extremes over all effort are at one box fished.
  const fish = [5000, 40_000, 12_000, 23_000, 20_000];
  const cases = fish.map((_, box) => ({
    name: `box ${box + 1}`,
    'fishing.effort': effortFor(fish.map((_, other) => (other === box ? 0.1 : 0))),
  }));
  const settings = { ...closedStock(fish, [0.3, 0.01, 0.02, 0.1, 0.05], 1000), recapture: 'expected' };

  test('the worst bias over all effort is least with tags in proportion to abundance', async () => {
    const problem = await problemOf(settings, { estimator: 'petersen', cases, optimise: 'worst_case', replicates: 2 });
    // The search must find the rule, so its start and its tie-break are pointed well away from it.
    const misled = { ...problem, fleet: { ...problem.fleet, stockShares: [0.6, 0.1, 0.1, 0.1, 0.1] } };
    const { results } = await runDesign(misled, executor);
    expect(results.boxes.map(({ tags }) => tags)).toEqual([50, 400, 120, 230, 200]);
    const worst = (spread) =>
      Math.max(...results.comparison.filter((row) => row.spread === spread).map((row) => Math.abs(row.predicted_bias)));
    expect(worst('best')).toBeLessThan(1e-6);
    expect(worst('even')).toBeCloseTo(0.4 / 0.2 - 1, 6);
    for (const row of results.comparison.filter(({ spread }) => spread === 'best'))
      expect(row.rel_bias).toBeCloseTo(0, 9);
  });

  test('a cap on the largest box costs the bias that it must', async () => {
    const problem = await problemOf(settings, {
      estimator: 'petersen',
      cases,
      optimise: 'worst_case',
      max_tags_per_box: 320,
    });
    const forecaster = new Forecaster(problem);
    expect(forecaster.worst(bestSpread(forecaster, outlineOf(problem)), 'rmse').bias).toBeCloseTo(400 / 320 - 1, 4);
  });
});

describe('a closed, mixed population', () => {
  // Robson and Regier (1964): M·C / ((N − M)(N − C)) = D / (N − 1), where D = 1 / CV² by the normal approximation.
  test.each([
    [100_000, 10_000, 0.05],
    [20_000, 4000, 0.04],
  ])('of %i fish, %i examined, needs the textbook tags for a CV of %d', async (N, C, cv) => {
    const odds = (N - C) / (C * (N - 1) * cv ** 2);
    const textbook = (N * odds) / (1 + odds);
    const settings = { ...closedStock([0.3 * N, 0.7 * N], [C / N, C / N], 500), movement: { model: 'mixed' } };
    const { results } = await runDesign(await problemOf(settings, { target: { cv }, replicates: 600 }), executor);
    const need = needOf(results, 'best');
    expect(need.status).toBe('met');
    // The textbook keeps only the first term of the variance; the second adds 2·CV², and the search stops within 0.2%.
    expect(need.amount / textbook).toBeGreaterThan(1);
    expect(need.amount / textbook).toBeLessThan(1 + 2 * cv ** 2 + 0.002);
    expect(Math.abs(need.cv - cv)).toBeLessThan(Z * need.cv_mcse);
  });

  test('needs as many years as give those tags', async () => {
    // With a 2% harvest in the last year alone, a CV of 0.1 takes about 0.98 / (0.02 × 0.01) = 4,900 tags.
    const settings = changed(closedStock([1e7], [0.02], 1500), {
      years: [1995, 2002],
      tagging: { releases: { total: 1500 } },
    });
    const { results } = await runDesign(await problemOf(settings, { target: { cv: 0.1 }, replicates: 2 }), executor);
    expect(needOf(results, 'best', 'years')).toMatchObject({ status: 'met', amount: 4, first_tagging_year: 1998 });
  });
});

describe('a target out of reach', () => {
  const settings = closedStock([50_000, 50_000], [0.15, 0.05], 500);

  test('is put down to bias where no rate would do', async () => {
    const { results } = await runDesign(await problemOf(settings, { target: { rmse: 0.1 }, replicates: 2 }), executor);
    // Tags by catch meet a harvest rate of 0.75 × 0.15 + 0.25 × 0.05 = 0.125, where the stock's is 0.1.
    expect(needOf(results, 'catch').status).toBe('bias');
    expect(needOf(results, 'catch').least_error).toBeCloseTo(1 - 0.1 / 0.125, 6);
    expect(needOf(results, 'best').status).toBe('met');
  });

  test.each([
    [{ closed_boxes: [2] }, 'bias'],
    [{ max_tags_per_box: 300 }, 'limit'],
  ])('with %j is put down to %s', async (constraint, status) => {
    const { results } = await runDesign(
      await problemOf(settings, { target: { rmse: 0.1 }, replicates: 2, ...constraint }),
      executor,
    );
    expect(needOf(results, 'best').status).toBe(status);
  });
});

describe('on a small network, the optimum is that of exhaustive search', () => {
  const [fish, harvest, tags] = [[30_000, 10_000, 40_000, 20_000], [0.4, 0.3, 0.02, 0.1], 120];

  const exactRmse = (byBox) => exactChapmanRmse(fish, harvest, byBox);

  test.each([
    [{}, [120, 120, 120, 120]],
    [{ caps: [{ box: 1, max_tags: 12 }], max_tags_per_box: 48 }, [12, 48, 48, 48]],
    [{ closed_boxes: [3, 4], max_tags_per_box: 80 }, [80, 80, 0, 0]],
  ])('for tags, under %j', async (constraints, caps) => {
    const problem = await problemOf(closedStock(fish, harvest, tags), constraints);
    const found = wholeTags(bestSpread(new Forecaster(problem), outlineOf(problem)));
    const allowed = allSplits(tags / 4, 4)
      .map((split) => split.map((part) => 4 * part))
      .filter((split) => split.every((part, box) => part <= caps[box]));
    const least = Math.min(...allowed.map(exactRmse));
    expect(sum(found)).toBe(tags);
    expect(found.every((part, box) => part <= caps[box])).toBe(true);
    expect(exactRmse(found) / least).toBeLessThan(1.005);
  });

  test.each([['chapman'], [{ method: 'chapman', spatial_correction: true }]])(
    'for tags and research hooks together, in an age-structured stock, with %j',
    async (estimator) => {
      const settings = changed(AGES, {
        population: { b0_t: 600 },
        movement: { distance_multiplier: 0.2 },
        fishing: { catch_t: 40 },
      });
      const problem = await problemOf(settings, {
        estimator,
        tags_per_year: 300,
        research_share: 0.2,
        closed_boxes: [2, 3],
      });
      const forecaster = new Forecaster(problem);
      const outline = outlineOf(problem);
      const research = bestResearch(forecaster, 0.2, outline);
      const found = forecaster.forecast(bestSpread(forecaster, { ...outline, research }), 0).rmse;

      const open = allSplits(5, 3).map(([a, b, c]) => shares([a, 0, 0, b, c]));
      const allowed = open.filter((byBox) =>
        byBox.every((share, box) => share * 0.2 * problem.fleet.thousandHooks <= problem.hookLimits.upper[box]),
      );
      const errors = allowed.flatMap((byBox) => {
        const other = { ...research, byBox };
        const room = forecaster.room(other).byBox;
        const spreads = allSplits(15, 3).map(([a, b, c]) => [20 * a, 0, 0, 20 * b, 20 * c]);
        return spreads
          .filter((tags) => tags.every((number, box) => number <= room[box]))
          .map(
            (weights) => forecaster.forecast({ ...outline, research: other, spread: spreadByWeights(weights) }, 0).rmse,
          );
      });
      expect(allowed.length).toBeGreaterThan(10);
      expect(found / Math.min(...errors)).toBeLessThan(1.005);
      // Few designs come that near, so a search that did nothing would fail.
      expect(errors.filter((error) => error < 1.005 * found).length / errors.length).toBeLessThan(0.1);
    },
  );
});

test('projected shares keep their limits and add up to 1', () => {
  const unit = fc.integer({ min: 0, max: 1000 }).map((thousandths) => thousandths / 1000);
  fc.assert(
    fc.property(fc.array(fc.tuple(unit, unit, unit, unit), { minLength: 1, maxLength: 12 }), (boxes) => {
      const lower = boxes.map(([part]) => part / boxes.length);
      const upper = boxes.map(([, part], box) => lower[box] + part);
      fc.pre(sum(upper) >= 1);
      const result = projected(
        boxes.map(([, , value]) => 20 * value - 10),
        { lower, upper, scales: boxes.map(([, , , scale]) => scale + 1e-3) },
      );
      expect(sum(result)).toBeCloseTo(1, 9);
      expect(result.every((share, box) => share >= lower[box] && share <= upper[box])).toBe(true);
    }),
  );
});
