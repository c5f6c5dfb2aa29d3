import { describe, expect, test } from 'vitest';
import { Forecaster } from '../../src/design/forecast.js';
import { outlineOf, scenarioWith, spreadByWeights, usualSpread } from '../../src/design/programme.js';
import { jobFor, simulate } from '../../src/design/simulation.js';
import { Tape } from '../../src/inference/tape/tape.js';
import { parameters } from '../../src/inference/tape/vector.js';
import { planOf } from '../../src/simulate/plan.js';
import { shares, sum } from '../../src/statistics/vectors.js';
import { expectedReplicate } from '../support/expected-replicate.js';
import { AGES, AGE_CASES, GRID, STATIC, STATIC_CASES, changed } from '../support/small-scenarios.js';
import { Z } from '../support/statistics.js';
import { executor, problemOf } from './support.js';

const SPREAD = spreadByWeights([4, 1, 2, 0, 3]);
const RESEARCH = { share: 0.3, years: [2002, 2005], byBox: [0.1, 0.2, 0.4, 0, 0.3] };
/** The same pattern, repeated over any number of boxes. */
const repeated = (pattern, { boxes }) => shares(boxes.map((_, box) => pattern[box % pattern.length]));
const spreadOver = (scenario) => spreadByWeights(repeated(SPREAD.fixedShares, scenario));
const researchOver = (scenario) => ({ ...RESEARCH, byBox: repeated(RESEARCH.byBox, scenario) });
const larger = (settings) => changed(settings, { population: { b0_t: 600 } });
const programmeOf = (tagsPerYear, more) => ({ tagsPerYear, years: [2001, 2005], spread: SPREAD, ...more });

describe('expected recaptures are those of the noise-free operating model', () => {
  // Tagging and depletion-driven movement change the stock a little, which a forecast leaves out: so few tags here.
  const cases = Object.entries(AGE_CASES).filter(([name]) => !/depletion/.test(name));
  cases.push(['movement by age', changed(AGES, { movement: { by_age: [{ from_age: 4, distance_multiplier: 0.3 }] } })]);
  cases.push([
    'effort that follows the fish to the cap',
    changed(larger(AGES), { fishing: { follows_fish: 1, catch_t: 170 } }),
  ]);

  const STILL = { cv: 0, autocorrelation: 0 };
  /** With nothing random in the recruits, the fishing or the places of tagging. */
  function asPlanned({ fisheries, tagging, population, ...scenario }) {
    return {
      ...scenario,
      population: { ...population, recruitmentSigma: 0 },
      fisheries: fisheries.map((each) => ({
        ...each,
        effortShifts: STILL,
        localCatchability: STILL,
        closureChance: 0,
      })),
      tagging: { ...tagging, releases: { ...tagging.releases, perHaul: undefined } },
      sampling: { ...scenario.sampling, dispersion: { ages: 1, lengths: 1, recaptures: 1 } },
    };
  }

  test.each(cases)('%s', async (_, settings) => {
    const given = await problemOf(settings, { tags_per_year: 1 });
    const scenario = asPlanned(given.cases[0].scenario);
    const problem = { ...given, cases: [{ name: 'as planned', scenario }] };
    const [spread, research] = [spreadOver(scenario), researchOver(scenario)];
    const byCatch = { spread: usualSpread(problem, 'catch', [2001, 2005]) };
    for (const programme of [programmeOf(1e-3, { spread, research }), programmeOf(1e-3, byCatch)]) {
      const { recaptures } = expectedReplicate(planOf(scenarioWith(scenario, programme))).observations;
      const forecast = new Forecaster(problem).forecast({ ...programme, tagsPerYear: 1000 }, 0);
      expect(forecast.recaptures / (1e6 * sum(recaptures.map((byYear) => byYear[4])))).toBeCloseTo(1, 5);
    }
  });
});

describe('the forecast bias and CV are those of simulation', () => {
  const independent = (settings) => changed(settings, { population: { deaths: 'independent' } });
  const corrected = (options) => ({ estimator: { method: 'chapman', spatial_correction: options } });
  test.each([
    ['static', independent(STATIC), {}],
    ['Petersen, for numbers', independent(STATIC), { estimator: 'petersen', quantity: 'vulnerable_numbers' }],
    ['imperfect tags', STATIC_CASES['imperfect tags and independent deaths'], { years: [2003, 2005] }],
    [
      'a mistaken estimator',
      STATIC,
      { estimator: { method: 'chapman', natural_mortality: 0.4, tags_available: 'after_recaptures' } },
    ],
    ['mixed tags and a matrix', STATIC_CASES['mixed tags and a matrix'], {}],
    ['corrected', STATIC, corrected(true)],
    ['corrected for the wrong movement', STATIC, corrected({ distance_multiplier: 3, unfished_density: 2 })],
    ['age-structured', changed(larger(AGES), { fishing: { catch_t: 70 } }), {}],
    ['age-structured and corrected', changed(larger(AGES), { fishing: { catch_t: 70 } }), corrected(true)],
    [
      'unreported and misreported catch',
      changed(independent(STATIC), { fishing: { unreported_share: 0.3, misreporting: { mean: 0.8, cv: 0.15 } } }),
      {},
    ],
    ['recaptures in clumps', changed(independent(STATIC), { observations: { dispersion: { recaptures: 4 } } }), {}],
    ['depth bands and a closure', independent(STATIC_CASES['depth bands and a closure']), {}],
    ['caps that bind', independent(STATIC), { max_tagged_share: 0.06 }],
    [
      'cells and catch by box',
      changed(larger(GRID), {
        fishing: { catch_by_box: GRID.fishing.catch_by_box.map((row) => ({ ...row, catch_t: 3 * row.catch_t })) },
      }),
      {},
    ],
    [
      'two fisheries, one of them never reported',
      changed(larger(AGES), {
        fishing: [
          { ...AGES.fishing, catch_t: 50 },
          {
            name: 'illegal',
            effort: { thousand_hooks: 9 },
            catch_t: 30,
            unreported_share: 1,
            selectivity: { curve: 'knife_edge', age: 2 },
          },
        ],
      }),
      {},
    ],
  ])('%s', async (_, settings, design) => {
    const problem = await problemOf(settings, design);
    const programme = programmeOf(400, {
      spread: spreadOver(problem.cases[0].scenario),
      caps: outlineOf(problem).caps,
    });
    const forecast = new Forecaster(problem).forecast(programme, 0);
    const simulated = await simulate(problem, executor, jobFor(problem, problem.cases[0].scenario, programme), 400);
    expect(simulated.n_failed).toBe(0);
    // A forecast takes the tags available as fixed, when earlier recaptures make them vary a little with this year's.
    expect(Math.abs(forecast.bias - simulated.rel_bias)).toBeLessThan(Z * simulated.rel_bias_mcse + forecast.cv ** 2);
    expect(Math.abs(forecast.cv - simulated.cv)).toBeLessThan(Z * simulated.cv_mcse);
  });

  const OLDER = changed(larger(AGES), { fishing: { catch_t: 70 } });
  test.each([
    ['shifts of effort', STATIC, { fishing: { effort_cv: 1 } }],
    [
      'lasting shifts and local catchability',
      STATIC,
      { fishing: { effort_cv: 0.6, effort_autocorrelation: 0.8, catchability_cv: 0.8 } },
    ],
    [
      'tags in clumps',
      changed(STATIC, { movement: { distance_multiplier: 0.2 } }),
      { tagging: { releases: { total: 1, per_haul: 150 } } },
    ],
    ['local catchability, with ages', OLDER, { fishing: { catch_t: 70, catchability_cv: 1 } }],
    [
      'year classes that move deeper as they age',
      changed(larger(GRID), {
        fishing: {
          selectivity: { curve: 'knife_edge', age: 1 },
          catch_by_box: [
            { year: 2001, box: 5, catch_t: 25 },
            { year: 2001, box: 4, catch_t: 12 },
          ],
        },
      }),
      { population: { recruitment: { ...GRID.population.recruitment, sigma: 1 } } },
      { quantity: 'vulnerable_numbers' },
    ],
    ['local catchability, corrected', STATIC, { fishing: { catchability_cv: 0.4 } }, corrected(true)],
  ])('%s add to the error', async (_, quiet, noise, design) => {
    const [problem, without] = await Promise.all(
      [changed(quiet, noise), quiet].map((settings) => problemOf(settings, { years: [2002, 2005], ...design })),
    );
    const spread = spreadByWeights(repeated([4, 2, 0, 2, 1], problem.cases[0].scenario));
    const programme = programmeOf(1500, { spread, caps: problem.caps });
    const [noisy, steady] = [problem, without].map((each) => new Forecaster(each).forecast(programme, 0));
    const simulated = await simulate(problem, executor, jobFor(problem, problem.cases[0].scenario, programme), 300);
    expect(Math.abs(noisy.rmse - simulated.rel_rmse)).toBeLessThan(
      Z * Math.hypot(simulated.rel_rmse_mcse, noisy.rmseMcse),
    );
    expect(simulated.cv - steady.cv).toBeGreaterThan(Z * simulated.cv_mcse);
    expect(Math.abs(noisy.cv - simulated.cv)).toBeLessThan(Math.abs(steady.cv - simulated.cv) / 2);
  });
});

test.each([[[]], [[{ years: [2003, 2003], boxes: [2] }]]])(
  'the gradient by the research hooks is that of the forecast, with the closures %j',
  async (closures) => {
    const problem = await problemOf(changed(larger(AGES), { fishing: { catch_t: 70 }, closures }));
    const forecaster = new Forecaster(problem);
    const research = parameters(5);
    const tape = new Tape(
      research,
      forecaster.errors(programmeOf(400, { research: RESEARCH }), 0, { research }).meanSquare,
    );
    const gradient = new Float64Array(5);
    tape.gradient(RESEARCH.byBox, gradient);
    const meanSquareWith = (box, step) => {
      const byBox = RESEARCH.byBox.with(box, RESEARCH.byBox[box] + step);
      return forecaster.forecast(programmeOf(400, { research: { ...RESEARCH, byBox } }), 0).rmse ** 2;
    };
    gradient.forEach((slope, box) =>
      expect(slope).toBeCloseTo((meanSquareWith(box, 1e-5) - meanSquareWith(box, -1e-5)) / 2e-5, 7),
    );
  },
);
