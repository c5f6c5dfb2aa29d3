import { describe, expect, test } from 'vitest';
import { loadDesign } from '../../src/design/load.js';
import { runDesign } from '../../src/design/run.js';
import { simulate } from '../../src/design/simulation.js';
import { recommendationOf } from '../../src/report/design/recommendation.js';
import { scenarioFiles } from '../../src/report/design/scenario-files.js';
import { simulatorOf } from '../../src/simulate/simulator.js';
import { wasm } from '../../src/simulate/wasm/backend.js';
import { sum, tabulate } from '../../src/statistics/vectors.js';
import { jobOf } from '../../src/study/run/job.js';
import { loadAssessedScenario } from '../../src/study/set-up/scenario.js';
import { filesOf } from '../support/files.js';
import { AGES, AGE_CASES, GRID, STATIC, STATIC_CASES, changed, load } from '../support/small-scenarios.js';
import { Z } from '../support/statistics.js';
import { closedStock, designTexts, effortFor, exactChapmanRmse, executor } from './support.js';

/** Runs a design, and gives a way to read back the scenarios that it writes. */
async function designed(scenario, design, tables = {}) {
  const texts = { ...designTexts(scenario, { replicates: 2, ...design }), ...tables };
  const loaded = await loadDesign(filesOf(texts), 'design.yaml');
  const chosen = await runDesign(loaded.problem, executor);
  const written = scenarioFiles(loaded, chosen, (_, table) => `tables/${table}`);
  const copies = Object.entries(texts).map(([name, text]) => [`tables/${name}`, text]);
  const reread = (name) => loadAssessedScenario(filesOf({ ...Object.fromEntries(copies), ...written }), name);
  return { ...loaded, ...chosen, reread, text: recommendationOf(chosen.results).join('\n') };
}

/** A `closedStock` that the fleet also fishes in the year of tagging. */
function fishedStock(fish, harvest, tags) {
  const effort = [2001, 2002].flatMap((year) => effortFor(harvest).map((row) => ({ ...row, year })));
  return changed(closedStock(fish, harvest, tags), { fishing: { effort } });
}

const larger = (settings, fishing) => changed(settings, { population: { b0_t: 600 }, ...(fishing && { fishing }) });
const NOISE = { effort_cv: 0.4, effort_autocorrelation: 0.6, catchability_cv: 0.3, unreported_share: 0.1 };

describe('the written recommendation, and its rule by zone', () => {
  const catchByBox = GRID.fishing.catch_by_box.map((row) => ({ ...row, catch_t: 3 * row.catch_t }));
  describe.each([
    ['a quiet fleet', larger(AGES, { catch_t: 40 }), { tags_per_year: 400, max_tagged_share: 0.2 }],
    [
      'a noisy fleet',
      changed(STATIC, { fishing: NOISE, tagging: { releases: { total: 120, per_haul: 8 } } }),
      { target: { rmse: 0.12 }, max_tags_per_tonne: 8, max_tags_per_box: 150 },
    ],
    [
      'cells, catch by box and research',
      larger(GRID, { catch_by_box: 'by-box.csv' }),
      { tags_per_year: 400, research_share: 0.1 },
      { 'by-box.csv': ['year,box,catch_t', ...catchByBox.map((row) => Object.values(row).join())].join('\n') },
    ],
    [
      'depth bands, a closure and research',
      larger(AGE_CASES['depth bands, movement by sex, and a closure'], { catch_t: 40 }),
      { tags_per_year: 400, research_share: 0.1, closed_boxes: [2], caps: [{ box: 1, max_tags: 90 }] },
    ],
  ])('with %s', (_, scenario, design, tables) => {
    let running;
    const run = () => (running ??= designed(scenario, { years: [2004, 2005], ...design }, tables));

    test.each(['design.yaml', 'zones.yaml'])('%s breaks no cap when it is simulated', async (name) => {
      const { problem, reread } = await run();
      const { scenario: written, warnings } = await reread(name);
      expect(warnings).toEqual([]);
      const simulator = simulatorOf(jobOf(written).plan, wasm);
      const perTonne = design.max_tags_per_tonne;
      for (let replicate = 1; replicate <= 20; replicate++) {
        const { releases, catchNumbers, catchTonnes } = simulator(replicate).observations.boxes;
        const broken = releases.flatMap((byBox, year) =>
          byBox.filter((tags, box) => {
            const ofCatch = perTonne ? perTonne * catchTonnes[year][box] : catchNumbers[year][box] / 5;
            return tags > Math.min(ofCatch + 1e-9, problem.isClosed[box] ? 0 : problem.caps.tags[box]);
          }),
        );
        expect(broken).toEqual([]);
        expect(sum(releases.flat())).toBeGreaterThan(100);
      }
    });

    test.each(['design.yaml', 'zones.yaml'])(
      'the forecast for %s holds on a seed that the search never saw',
      async (name) => {
        const { problem, results, reread } = await run();
        const forecast = name === 'zones.yaml' ? results.zoned[0] : results.recommendation;
        const { scenario: written } = await reread(name);
        const job = jobOf({ ...written, seed: 77, estimators: [problem.estimator] });
        const { rel_rmse, rel_rmse_mcse, n_failed } = await simulate(problem, executor, job, 300);
        expect(n_failed).toBe(0);
        expect(Math.abs(rel_rmse - forecast.predicted_rmse)).toBeLessThan(
          Z * Math.hypot(rel_rmse_mcse, forecast.predicted_rmse_mcse),
        );
      },
    );

    test('is the very scenario that the design simulated', async () => {
      const { problem, results, reread } = await run();
      const job = jobOf({ ...(await reread('design.yaml')).scenario, estimators: [problem.estimator] });
      expect((await simulate(problem, executor, job, 2)).rel_rmse).toBeCloseTo(results.recommendation.rel_rmse, 10);
    });

    test('has at most five zones, each in one piece', async () => {
      const { problem, results } = await run();
      const { boxes, network } = problem.cases[0].scenario;
      expect(results.zones.length).toBeGreaterThan(1);
      expect(results.zones.length).toBeLessThanOrEqual(5);
      for (const zone of results.zones) {
        const own = zone.boxes.map((name) => boxes.findIndex((box) => box.name === name));
        const reached = new Set(own.slice(0, 1));
        for (const box of reached)
          for (const next of network.neighbours[box]) if (own.includes(next)) reached.add(next);
        expect(reached.size).toBe(own.length);
      }
    });
  });
});

describe('on three boxes', () => {
  const [fish, harvest] = [
    [3000, 2000, 5000],
    [0.4, 0.3, 0.04],
  ];
  const settings = fishedStock(fish, harvest, 100);
  const prices = { tag: 10 };

  /** The least exact RMSE of any spread of these tags that takes at most a fifth of each box's catch. */
  function exhaustive(tags) {
    const most = fish.map((number, box) => (number * harvest[box]) / 5);
    const splits = tabulate(most[2] + 1, (third) =>
      tabulate(most[1] + 1, (second) => [tags - second - third, second, third]),
    ).flat();
    const allowed = splits.filter(([first]) => first >= 0 && first <= most[0]);
    return Math.min(...allowed.map((split) => exactChapmanRmse(fish, harvest, split)));
  }

  test('the recommendation is within 0.5% of exhaustive search under the same caps', async () => {
    const { results, text } = await designed(settings, { target: { rmse: 0.2 }, prices });
    const tags = results.boxes.map((box) => box.tags);
    expect(results.recommendation).toMatchObject({ basis: 'target', obstacle: null, cost_per_year: 10 * sum(tags) });
    expect(results.recommendation.binding_caps).toEqual([{ name: 'max_tagged_share', boxes: 1 }]);
    expect(exactChapmanRmse(fish, harvest, tags) / exhaustive(sum(tags))).toBeLessThan(1.005);
    // No spread of fewer tags does better than the recommendation by more than that.
    expect(exhaustive(sum(tags) - 1)).toBeGreaterThan(exactChapmanRmse(fish, harvest, tags) / 1.005);
    expect(text).toMatch(/cheapest programme that meets the target/);
  });

  test('a large budget is not all spent, where more tags would only add bias', async () => {
    const { results } = await designed(settings, { budget: 4000, prices });
    const { basis, tags_per_year } = results.recommendation;
    expect(basis).toBe('budget');
    expect(tags_per_year).toBeLessThan(300);
    expect(
      exactChapmanRmse(
        fish,
        harvest,
        results.boxes.map((box) => box.tags),
      ),
    ).toBeLessThan(exhaustive(300));
  });

  test.each([
    [
      { target: { rmse: 0.05 } },
      'nearest',
      'limit',
      /out of reach: there is too little room.*max_tagged_share in 1 box/,
    ],
    [
      { target: { rmse: 0.05 }, closed_boxes: [3] },
      'nearest',
      'bias',
      /out of reach: however many tags.*bias leaves 3\d.*closed_boxes/,
    ],
    [
      { target: { rmse: 0.2 }, prices, budget: 505 },
      'budget',
      'budget',
      /Release 50 tags.*\n.*needs more than the budget/,
    ],
    [{}, 'spread', null, /Release 100 tags/],
    [{ tags_per_year: 1000 }, 'spread', null, /Release 400 tags.*\n.*room for only this many of today's 1,000/],
  ])('%j gives the basis %s and the obstacle %s', async (design, basis, obstacle, wording) => {
    const { results, text } = await designed(settings, design);
    expect(results.recommendation).toMatchObject({ basis, obstacle });
    expect(text).toMatch(wording);
  });

  test('the usual spreads keep to the same caps', async () => {
    const { results } = await designed(settings, {
      tags_per_year: 200,
      estimator: 'petersen',
      set: { recapture: 'expected' },
    });
    // Box 3 has room for 40 tags, so tagging evenly puts 80 in each of the others.
    const bias = 0.2 / ((80 * 0.4 + 80 * 0.3 + 40 * 0.04) / 200) - 1;
    expect(results.comparison[1]).toMatchObject({
      spread: 'even',
      rel_bias: expect.closeTo(bias, 9),
      predicted_bias: expect.closeTo(bias, 6),
    });
  });

  test.each([
    [0.01, true],
    [1000, false],
  ])('research hooks at a price of %d are recommended: %s', async (thousand_hooks, isUsed) => {
    for (const goal of [{ target: { rmse: 0.2 } }, {}]) {
      const { results } = await designed(settings, {
        ...goal,
        research_share: 0.2,
        prices: { tag: 10, thousand_hooks },
      });
      expect(results.research_share > 0).toBe(isUsed);
    }
  });
});

test('the forecast for an estimator that estimates the movement holds in simulation', async () => {
  const estimator = { method: 'chapman', spatial_correction: { movement: 'estimated' } };
  const design = { estimator, years: [2004, 2005], tags_per_year: 600, replicates: 120 };
  const { recommendation } = (await designed(changed(STATIC, { population: { deaths: 'independent' } }), design))
    .results;
  const { rel_rmse, rel_rmse_mcse, predicted_rmse, n_failed } = recommendation;
  expect(n_failed).toBe(0);
  // The pilot's 60 replicates have an error of their own.
  expect(Math.abs(rel_rmse - predicted_rmse)).toBeLessThan(Z * rel_rmse_mcse * Math.sqrt(1 + 120 / 60));
});

test('only a scenario without the noise of real fleets is said to give a lower bound', async () => {
  expect((await designed(STATIC, { target: { rmse: 0.2 } })).text).toMatch(/number of tags is a lower bound/);
  expect((await designed(changed(STATIC, { observations: { dispersion: { recaptures: 2 } } }), {})).text).not.toMatch(
    /lower bound/,
  );
});

test('tags that go out when nobody fishes are not held to the catch, with a warning', async () => {
  const { warnings, results } = await designed(closedStock([5000, 5000], [0.2, 0.1], 300), {});
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/nothing is caught in half or more of the years/),
  ]);
  expect(results).toMatchObject({ tags_per_year: 300, max_tagged_share: null, zones: [] });
});

describe('a scenario that tags more fish than it catches', () => {
  const warningsOf = async (base, releases) =>
    (await load(changed(base, { tagging: { releases } }))).warnings.map(({ message }) => message);

  test('is warned of, with the place', async () => {
    // Box 5 yields 2 × 0.25 / 0.006 = 83 fish, and box 3 is never fished.
    expect(await warningsOf(STATIC, { total: 90, boxes: [5] })).toEqual([
      expect.stringMatching(/in 2001 in box 5, where the fleet catches about 83/),
    ]);
    expect(await warningsOf(AGES, { total: 90, years: [2003, 2004] })).toEqual([
      expect.stringMatching(/in 2003 in box 3, where the fleet catches none/),
    ]);
    expect(await warningsOf(AGES, { total: 300, boxes: [5] })).toHaveLength(1);
  });

  test.each([[STATIC], [AGES], [STATIC_CASES['depth bands and a closure']]])(
    'is told from one that does not',
    async (base) => {
      for (const releases of [{ total: 30, boxes: [5] }, { per_tonne: 14 }, { total: 900, max_tagged_share: 1 }])
        expect(await warningsOf(base, releases)).toEqual([]);
    },
  );
});
